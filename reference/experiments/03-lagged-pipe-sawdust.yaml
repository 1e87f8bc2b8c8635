format: 1
id: lagged_pipe_sawdust
title: Lagged pipe with saw dust
aim: Find the thermal conductivity of saw dust packed between two pipes, and plot its temperature against radius.
names: [saw dust, sawdust, lagged pipe with saw dust]

rig:
  d1: {value: 45 mm, unit: mm, label: diameter of the inner pipe, shape: diameter, names: [inner diameter, d_i]}
  d2: {value: 75 mm, unit: mm, label: diameter of the outer pipe, shape: diameter, names: [outer diameter, d_o]}
  L: {value: 500 mm, unit: mm, label: length of the pipe, names: [length, l]}

readings:
  V: {like: voltage}
  I: {like: current}
  T1..T5: {like: thermocouple}

groups:
  inner: {members: T1..T3, label: inner pipe, names: [inner surface, inner, inside], spread: 8 K}
  outer: {members: T4..T5, label: outer pipe, names: [outer surface, outer, outside], spread: 8 K}

steps:
  r1: {label: radius of the inner pipe, names: [inner radius, r_i], unit: mm, formula: d1 / 2}
  r2: {label: radius of the outer pipe, names: [outer radius, r_o], unit: mm, formula: d2 / 2}
  Q: {like: heat_input, formula: V * I, asked: true}
  Ti:
    label: mean inner temperature
    symbol: T_i
    names: [inner pipe temperature, inner surface temperature, inside temperature, T_in, T_inner, T_hot]
    unit: °C
    formula: mean(inner)
    asked: true
  To:
    label: mean outer temperature
    symbol: T_o
    names: [outer pipe temperature, outer surface temperature, outside temperature, T_out, T_outer, T_0, T_cold]
    unit: °C
    formula: mean(outer)
    asked: true
  dT: {like: temperature_drop, formula: Ti - To, names: [Ti - To]}
  R_th: {like: resistance, formula: dT / Q}
  k:
    like: conductivity
    names: [thermal conductivity of saw dust]
    formula: Q * ln(r2 / r1) / (2 * pi * L * dT)
    methods:
      from_resistance: {label: going through the thermal resistance, formula: ln(r2 / r1) / (2 * pi * L * R_th)}
      plane_wall:
        label: treating the lagging as a flat wall with its inner area
        formula: Q * (r2 - r1) / (2 * pi * r1 * L * dT)
        accepted: false
    asked: true
    final: true
    average: true
    handbook: {material: saw dust, low: 0.05 W/(m·K), high: 0.12 W/(m·K)}

remarks:
  direction:
    when: Ti <= To
    say: The outer pipe reads hotter than the inner one, which holds the heater. Check the thermocouple numbers.

plots:
  profile:
    title: Temperature against radius
    x: {label: Radius, unit: mm}
    y: {label: Temperature, unit: °C}
    lines:
      - {label: measured, x: "[r1, r2]", y: "[Ti, To]"}
      - {label: logarithmic profile, style: curve, x: "[r1, r2]", y: Ti + (To - Ti) * ln(x / r1) / ln(r2 / r1)}

viva:
  damp:
    ask: What would happen to k if the saw dust were damp?
    answer: It would rise. Water conducts some twenty times better than the air that it replaces.
  long_pipe:
    ask: Why is the pipe made long compared with its diameter?
    answer: So that little heat leaves by the ends, and the flow is radial, as the formula assumes.
  several_thermocouples:
    ask: Why does each pipe carry more than one thermocouple?
    answer: The packing and the heating are uneven, and the ends are cooler. The mean stands for the whole surface.
  thicker:
    ask: If the outer pipe were twice as wide and the temperatures the same, what would Q be?
    answer: Q is proportional to 1/ln(r₂/r₁), so {Q * ln(r2 / r1) / ln(2 * r2 / r1) in W} in place of {Q}.
  flux:
    ask: You put in {Q}. Is the heat flux the same at both pipes?
    answer: >-
      No. The same heat crosses a larger area, so it falls from {Q / (2 * pi * r1 * L) in W/m²} to
      {Q / (2 * pi * r2 * L) in W/m²}.
  far_from_handbook:
    remark: handbook
    ask: Your k is {k}. How does that compare with a handbook's, and why?
    answer: Their readings give {k}. End losses, damp or tight packing, and reading before steady state all raise k.
