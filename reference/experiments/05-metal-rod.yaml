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

viva:
  why_water:
    ask: Why is the heat taken from the cooling water, and not from the heater?
    answer: Some of the heater's power leaks through the lagging. The water gets only what has come along the rod.
  why_metals:
    ask: Why do metals conduct heat so much better than other solids?
    answer: Free electrons carry it, which is why good conductors of electricity conduct heat well too.
  straight_line:
    ask: What would heat lost from the rod's side do to the graph?
    answer: It would curve, steepest at the hot end, since less heat is left to cross each later section.
  double_flow:
    ask: If the water flowed twice as fast as your {m_w}, how much would it warm?
    answer: Half as much, {dT_w / 2 in K}, since the heat stays at about {Q_w}.
  thinner:
    ask: If the rod had half its diameter and carried the same heat, what would the gradient be?
    answer: A quarter of the area needs four times the gradient, {4 * abs(dTdx) in K/m}.
  small_rise:
    remark: small_rise
    ask: How far would your k move if the outlet thermometer read 0.1 K high?
    answer: The water warms by only {dT_w}, so k moves by 0.1 K in that. A slower flow gives a larger rise.
  heat_balance:
    remark: heat_balance
    ask: Can the water gain more heat than the heater gives?
    answer: No. Their readings give {Q_w} from {Q}, so the flow or a water temperature is misread.
