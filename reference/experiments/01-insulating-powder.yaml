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
