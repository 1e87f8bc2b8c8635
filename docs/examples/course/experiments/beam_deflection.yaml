format: 1
id: beam_deflection
title: Young's modulus from the bending of a beam
aim: Find Young's modulus from the slope of load against deflection at the middle of a simply supported beam.
names: [beam deflection, deflection of a beam, simply supported beam, Young's modulus]

rig:
  L: {value: 800 mm, unit: mm, label: span}
  b: {value: 25 mm, unit: mm, label: breadth of the beam}
  d: {value: 6 mm, unit: mm, label: depth of the beam}

readings:
  m: {label: mass on the hanger, unit: kg, resolution: 0.01 kg}
  y: {label: deflection, names: [δ, dial gauge reading], unit: mm, resolution: 0.01 mm}

steps:
  g: {like: gravity}
  W: {label: load, unit: N, formula: m * g, asked: true}
  I: {label: second moment of area, names: [moment of inertia], unit: mm⁴, formula: b * d^3 / 12, asked: true}
  s: {label: slope of the graph, unit: N/mm, formula: "slope(W, y)", asked: true}
  E: {label: Young's modulus, unit: GPa, formula: s * L^3 / (48 * I), asked: true}

plots:
  stiffness:
    title: Load against deflection
    x: {label: Deflection, unit: mm}
    y: {label: Load, unit: N}
    lines:
      - {label: measured, x: y, y: W}
      - {label: fitted line, style: curve, x: y, y: "fitted(W, y, x)"}
