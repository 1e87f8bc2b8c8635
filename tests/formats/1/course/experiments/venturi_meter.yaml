format: 1
id: venturi_meter
title: Discharge coefficient of a venturi meter
aim: Compare the flow that a venturi meter predicts with the flow collected in a tank.
names: [venturi meter, venturimeter, venturi]

rig:
  d1: {value: 25 mm, unit: mm, label: diameter of the inlet, shape: diameter}
  d2: {value: 12.5 mm, unit: mm, label: diameter of the throat, shape: diameter}
  SG: {value: 13.6, label: specific gravity of mercury}

readings:
  x: {like: manometer, label: manometer deflection}
  volume: {label: water collected, symbol: Vol, unit: L, resolution: 0.1 L}
  duration: {label: time to collect it, symbol: t, names: [time], unit: s, resolution: 0.2 s}

steps:
  g: {like: gravity}
  H: {label: head of water, unit: m, formula: x * (SG - 1), asked: true}
  a1: {label: area of the inlet, unit: m², formula: pi * d1^2 / 4}
  a2: {label: area of the throat, unit: m², formula: pi * d2^2 / 4}
  Q_act: {label: actual discharge, unit: m³/s, formula: volume / duration, asked: true}
  Q_th:
    label: theoretical discharge
    unit: m³/s
    formula: a1 * a2 * sqrt(2 * g * H) / sqrt(a1^2 - a2^2)
    asked: true
  Cd:
    label: coefficient of discharge
    symbol: C_d
    formula: Q_act / Q_th
    asked: true
    final: true
    average: true
    handbook: {material: venturi meters, low: 0.95, high: 0.99}

remarks:
  above_one: {when: Cd > 1, say: These readings give more flow than a meter with no losses would pass.}

plots:
  calibration:
    title: Actual against theoretical discharge
    x: {label: Theoretical discharge, unit: L/s}
    y: {label: Actual discharge, unit: L/s}
    lines:
      - {label: measured, x: Q_th, y: Q_act}
