format: 1
id: metal_rod
title: Thermal conductivity of a metal rod
aim: Find the thermal conductivity of a copper rod from its temperature gradient and the heat that it gives to water.
names: [metal rod, metal bar, copper rod]

rig:
  d: {value: 25 mm, unit: mm, label: diameter of the rod, shape: diameter, names: [diameter, diameter of bar, D]}
  dx: {value: 25 mm, unit: mm, symbol: Δx, label: distance between thermocouples, names: [thermocouple spacing, spacing]}

readings:
  V: {like: voltage}
  I: {like: current}
  T1..T6: {like: thermocouple}
  T7: {like: thermocouple, label: water inlet temperature, names: [water in, T_wi, T_in]}
  T8: {like: thermocouple, label: water outlet temperature, names: [water out, T_wo, T_out]}
  flow: {like: water_flow, symbol: Flow, names: [flow rate, water flow, discharge, volume flow rate]}
  volume: {like: water_volume, symbol: Vol, names: [water collected]}
  mass: {like: water_mass, symbol: Mass, names: [water collected]}
  duration: {like: collection_time, symbol: t, names: [time, time taken]}

groups:
  rod: {members: T1..T6, label: along the rod, names: [rod surface, rod, bar], spread: 10 K}

steps:
  rho_water: {like: water_density}
  cp_water: {like: water_cp}
  Q: {like: heat_input, formula: V * I}
  m_w:
    label: mass flow rate of water
    names: [mass flow, water flow rate, flow rate, m, ṁ, m_dot]
    unit: kg/s
    formula: rho_water * flow
    methods:
      timed: {label: timing a measured volume, formula: rho_water * volume / duration}
      weighed: {label: timing a weighed amount, formula: mass / duration}
    or_read: true
    asked: true
  dT_w: {like: temperature_drop, label: rise in water temperature, symbol: ΔT_w, formula: T8 - T7, names: [ΔT, T8 - T7]}
  Q_w:
    label: heat gained by the water
    names: [heat carried by water, heat conducted, heat to water, heat to coolant, Q_water, Q_out, Q, mCpΔT]
    unit: W
    formula: m_w * cp_water * dT_w
    methods:
      heater: {label: taking the heater's power for the heat that reaches the water, formula: Q, accepted: false}
  A: {label: cross-section of the rod, names: [area, cross-sectional area, A_c], unit: m², formula: pi * d^2 / 4}
  # The manual's text stops before it says how to find the slope.
  dTdx:
    label: temperature gradient
    symbol: dT/dx
    names: [slope, gradient, dt/dx, ΔT/Δx]
    unit: K/m
    formula: slope(rod, spaced(dx, rod))
    methods:
      end_points: {label: taking the slope between the end points, formula: "chord(rod, spaced(dx, rod))"}
    either_sign: true
    estimate: true
  k:
    like: conductivity
    formula: Q_w / (A * abs(dTdx))
    methods:
      surface:
        label: using the rod's curved surface where the heat crosses its section
        formula: Q_w / (pi * d * last(spaced(dx, rod)) * abs(dTdx))
        accepted: false
    asked: true
    final: true
    once: true
    handbook: {material: copper, low: 350 W/(m·K), high: 410 W/(m·K)}

remarks:
  direction:
    when: not falling(rod)
    say: The temperature rises somewhere along the rod, away from the heater. Check the thermocouple numbers.
  small_rise:
    when: dT_w < 2
    say: The water warms by less than 2 K, so a tenth of a degree moves k a long way. A slower flow would help.
  heat_balance:
    when: Q_w > 1.1 * Q
    say: The water gains more heat than the heater gives. Check the flow rate and the water temperatures.

plots:
  profile:
    title: Temperature along the rod
    x: {label: Distance from the first thermocouple, unit: mm}
    y: {label: Temperature, unit: °C}
    lines:
      - {label: measured, x: "spaced(dx, rod)", y: rod}
      - {label: fitted line, style: curve, x: "spaced(dx, rod)", y: "fitted(rod, spaced(dx, rod), x)"}
