format: 1
id: insulating_powder
title: Thermal conductivity of insulating powder
aim: Find the thermal conductivity of a powder packed between two concentric spheres.
names: [insulating powder, insulating material, insulation powder, asbestos, concentric spheres, powder]

rig:
  ri: {value: 50 mm, unit: mm, symbol: r_i, label: radius of the inner sphere, shape: radius,
    names: [inner radius, small sphere radius, r1]}
  ro: {value: 100 mm, unit: mm, symbol: r_o, label: radius of the outer sphere, shape: radius,
    names: [outer radius, big sphere radius, large sphere radius, r2]}

readings:
  V: {like: voltage}
  I: {like: current}
  T1..T12: {like: thermocouple}

groups:
  inner: {members: T1..T6, label: inner surface, names: [inner sphere, inner, inside], spread: 8 K}
  outer: {members: T7..T12, label: outer surface, names: [outer sphere, outer, outside], spread: 8 K}

steps:
  Q: {like: heat_input, formula: V * I, asked: true}
  Ti:
    label: mean inner temperature
    symbol: T_i
    names: [inner surface temperature, inner sphere temperature, inside temperature, T_in, T_inner, T_hot]
    unit: °C
    formula: mean(inner)
    asked: true
  To:
    label: mean outer temperature
    symbol: T_o
    names: [outer surface temperature, outer sphere temperature, outside temperature, T_out, T_outer, T_0, T_cold]
    unit: °C
    formula: mean(outer)
    asked: true
  dT: {like: temperature_drop, formula: Ti - To, names: [Ti - To]}
  R_th: {like: resistance, formula: dT / Q}
  k:
    like: conductivity
    formula: Q * (ro - ri) / (4 * pi * ri * ro * dT)
    methods:
      from_resistance: {label: going through the thermal resistance, formula: (ro - ri) / (4 * pi * ri * ro * R_th)}
      cylinder:
        label: using the logarithm of a cylinder's formula for a sphere
        formula: Q * ln(ro / ri) / (4 * pi * ri * ro * dT)
        accepted: false
    asked: true
    final: true
    average: true
    handbook: {material: asbestos powder, low: 0.1 W/(m·K), high: 0.3 W/(m·K)}

remarks:
  direction:
    when: Ti <= To
    say: The outer sphere reads hotter than the inner one, which holds the heater. Check the thermocouple numbers.

viva:
  why_spheres:
    ask: Why is the powder held between spheres, and not in a tube or a flat box?
    answer: A sphere has no ends or edges, so all of the heater's power has to cross the powder.
  why_it_insulates:
    ask: A powder conducts far less than the solid that it is ground from. Why?
    answer: The grains touch only at points, and the air between them is too confined to circulate.
  steady_state:
    ask: How did you know when to take the readings, and what if you had taken them early?
    answer: >-
      The temperatures had stopped changing. Earlier, some of the power is still being stored, so k comes out
      high.
  double_power:
    ask: You put in {Q}. With twice that, what would the drop across the powder be?
    answer: Twice their {dT}, so {2 * dT in K}, if k stays the same.
  thicker:
    ask: The outer radius is {ro}. If it doubled, what power would keep the same temperatures?
    answer: Q is proportional to r_i·r_o/(r_o − r_i), so {Q * 2 * (ro - ri) / (2 * ro - ri) in W} in place of {Q}.
  far_from_handbook:
    remark: handbook
    ask: Your k is {k}. How does that compare with a handbook's, and why?
    answer: Their readings give {k}. Damp or tightly packed powder, or a reading before steady state, raises k.
  cylinder:
    step: k
    slip: method, formula
    ask: Through what area does the heat pass at radius r, and what does Fourier's law then integrate to?
    answer: Through 4πr², which gives 1/r_i − 1/r_o. The logarithm belongs to a cylinder.
