format: 1
id: composite_wall_round
extends: composite_wall
title: Round composite wall
aim: Find the thermal resistance and conductivity of round slabs that are stacked on both sides of a heater.
names: [composite wall round, circular composite wall, two sided composite wall]

# From the heater outward, on each side: cast iron, Bakelite, pressed wood.
rig:
  area: null
  thickness: null
  thickness_steel: null
  thickness_aluminium: null
  thickness_bakelite: {value: 12 mm, names: [L2]}
  k_steel: null
  k_aluminium: null
  k_bakelite: null
  heat_fraction: {value: 0.5}
  D: {value: 300 mm, unit: mm, label: diameter of the slabs, shape: diameter, names: [diameter, d]}
  thickness_iron: {value: 25 mm, unit: mm, symbol: L_I, label: thickness of the cast iron, names: [L1]}
  thickness_wood: {value: 15 mm, unit: mm, symbol: L_W, label: thickness of the pressed wood, names: [L3]}

readings:
  T7..T12: null

# A pair behind each slab, one on each side of the heater.
groups:
  face_A: {members: T1..T2, label: behind the iron, names: [face A]}
  face_B: {members: T3..T4, label: behind the Bakelite}
  face_C: {members: T5..T6, label: behind the wood}
  face_D: null

steps:
  TA:
    label: mean temperature behind the iron
    methods:
      other_pair: {label: pairing T1 with T6, which is on another face, formula: "mean(T1, T6)", accepted: false, kind: wrong_input}
  TB: {label: mean temperature behind the Bakelite}
  TC: {label: mean temperature behind the wood}
  TD: null
  R_std: null
  error: null
  A: {label: area of a slab, names: [area], unit: m², formula: pi * D^2 / 4}
  dT: {formula: TA - TC, names: [TA - TC]}
  R_exp: {label: thermal resistance, symbol: R, average: false}
  R_area: {label: resistance of unit area, symbol: R″, names: [R], unit: m²·K/W, formula: R_exp * A}
  k:
    like: conductivity
    names: [equivalent thermal conductivity, effective thermal conductivity, k_eff, k_eq]
    formula: Q * (thickness_bakelite + thickness_wood) / (A * dT)
    methods:
      whole_stack:
        label: taking the thickness of all three slabs
        formula: Q * (thickness_iron + thickness_bakelite + thickness_wood) / (A * dT)
        remark: >-
          Some manuals take the thickness of all three slabs, although only the Bakelite and the wood lie between
          the thermocouples. That makes k too high. Following it costs nothing.
    asked: true
    final: true
  R_B: {label: resistance of the Bakelite, unit: K/W, formula: (TA - TB) / Q}
  R_W: {label: resistance of the wood, unit: K/W, formula: (TB - TC) / Q}
  k_B: {label: conductivity of the Bakelite, names: [k2], unit: W/(m·K), formula: Q * thickness_bakelite / (A * (TA - TB))}
  k_W: {label: conductivity of the wood, names: [k3], unit: W/(m·K), formula: Q * thickness_wood / (A * (TB - TC))}
  U:
    label: overall coefficient
    names: [overall heat transfer coefficient]
    unit: W/(m²·K)
    formula: 1 / (thickness_bakelite / k_B + thickness_wood / k_W)
    methods:
      as_printed:
        label: adding the slabs' k/L
        formula: k_B / thickness_bakelite + k_W / thickness_wood
        remark: Some manuals print U = Σ k/L. It is resistances that add in series, so U = 1/Σ(L/k). Following it costs nothing.

remarks:
  direction: {when: "not falling(TA, TB, TC)"}

plots:
  profile:
    lines:
      - label: measured
        style: joined
        x: >-
          [thickness_iron, thickness_iron + thickness_bakelite, thickness_iron + thickness_bakelite + thickness_wood]
        y: "[TA, TB, TC]"

viva:
  both_sides:
    ask: Why are there slabs on both sides of the heater?
    answer: By symmetry each stack then gets half of the power, and none is lost through the heater's back.
  largest_drop:
    ask: Which slab has the larger temperature drop, and why?
    answer: >-
      The one with the larger L/k, as the same heat crosses each. It is {TA - TB in K} for the Bakelite and
      {TB - TC in K} for the wood.
  more_power:
    ask: Your wall has a resistance of {R_exp}. What drop would half as much power again give?
    answer: The resistance stays the same, so {1.5 * dT in K} in place of {dT}.
  half:
    step: Q
    ask: How much of the heater's power crosses one stack?
    answer: Half of it, {Q}.
