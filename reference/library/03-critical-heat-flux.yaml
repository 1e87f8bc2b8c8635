format: 1
id: critical_heat_flux
title: Critical heat flux in pool boiling
aim: Find the heat flux at which a wire burns out in a pool of water, and compare it with theory.
names: [critical heat flux, pool boiling, burnout heat flux, peak heat flux]

rig:
  d: {value: 0.2 mm, unit: mm, label: diameter of the wire, shape: diameter, names: [diameter, D]}
  # No manual that we saw gives the length.
  L: {value: 100 mm, unit: mm, label: length of the wire, names: [length], assumed_within: [10 mm, 300 mm]}
  p: {value: 101.325 kPa, unit: kPa, label: pressure over the bath, names: [atmospheric pressure]}

readings:
  T_bath: {like: temperature, label: bath temperature, names: [water temperature, bulk temperature, T_b, T_w, T]}
  V: {like: voltage, label: voltage at burn-out, resolution: 0.1 V, usual: [1 V, 300 V]}
  I: {like: current, label: current at burn-out}
  P_bath: {label: bath heater rating, unit: W, names: [bath heater power], optional: true}

steps:
  g: {like: gravity}
  Q:
    like: heat_input
    formula: V * I
    methods:
      bath_heater: {label: taking the bath heater's power for the wire's, formula: P_bath, accepted: false, kind: wrong_input}
    asked: true
  A: {label: surface area of the wire, names: [area, A_s], unit: m², formula: pi * d * L, asked: true}
  q_c:
    label: experimental critical flux
    names: [critical heat flux, heat flux, peak heat flux, q_exp, q_max, q_cr, q, Q/A]
    unit: W/m²
    formula: Q / A
    asked: true
    final: true
  T_sat: {label: saturation temperature, unit: °C, formula: steam_temperature(p), estimate: false}
  h_fg: {like: latent_heat, formula: steam_latent_heat(T_sat)}
  rho_l: {label: density of the liquid, symbol: ρ_l, names: [liquid density, ρ_f], unit: kg/m³, formula: water_density(T_sat)}
  rho_v: {like: vapour_density, formula: steam_density(T_sat), tolerance: 2%}
  sigma: {label: surface tension, symbol: σ, unit: N/m, formula: steam_surface_tension(T_sat)}
  C:
    label: constant of the correlation
    names: [Zuber constant]
    value: 0.131
    methods:
      flat_plate: {label: taking the constant as 0.149, formula: 0.149}
      rounded_up: {label: taking the constant as 0.18, formula: 0.18}
  size_factor:
    label: factor for a thin wire
    symbol: f_w
    value: 1
    methods:
      thin_wire:
        label: allowing for the wire's size
        formula: 0.89 + 2.27 * exp(-3.44 * sqrt(d / 2 * sqrt(g * (rho_l - rho_v) / sigma)))
        remark: The factor for a thin wire was fitted to wires several times thicker than 0.2 mm.
  q_theory:
    label: theoretical critical flux
    symbol: q_th
    names: [theoretical critical heat flux, theoretical heat flux, q_theo, q_Zuber, q theoretical]
    unit: W/m²
    formula: C * size_factor * h_fg * sqrt(rho_v) * (sigma * g * (rho_l - rho_v))^(1/4)
    methods:
      cool_bath:
        label: allowing for a bath below its boiling point
        formula: >-
          C * size_factor * h_fg * sqrt(rho_v) * (sigma * g * (rho_l - rho_v))^(1/4)
          * (1 + 0.1 * (rho_l / rho_v)^(3/4) * water_cp(T_sat) * (T_sat - T_bath) / h_fg)
      no_root:
        label: leaving out the fourth root
        formula: C * h_fg * sqrt(rho_v) * sigma * g * (rho_l - rho_v)
        accepted: false
        kind: formula
    asked: true
    once: true

remarks:
  cool_bath:
    when: T_bath < T_sat - 5
    say: >-
      The theory is for a boiling bath and a large heater. A cooler bath and a thin wire both raise the critical
      flux, so the two need not agree.

plots:
  subcooling:
    title: Critical flux against bath temperature
    x: {label: Bath temperature, unit: °C}
    y: {label: Critical heat flux, unit: kW/m²}
    lines:
      - {label: measured, x: T_bath, y: q_c}

viva:
  why_it_breaks:
    ask: Why does the wire break so suddenly?
    answer: Vapour blankets it, and the same flux then needs a temperature above its melting point.
  boiling_curve:
    ask: Sketch the boiling curve, and name its parts.
    answer: >-
      Free convection, nucleate boiling up to the critical flux, transition down to a minimum, and then film
      boiling.
  cool_bath:
    ask: Why does a cooler bath raise the critical flux?
    answer: Bubbles condense as they leave the wire, so it takes more heat to blanket it.
  thicker:
    ask: Your wire broke at {Q}. What would one twice as thick need, at the same flux?
    answer: Twice the surface needs twice the power, {2 * Q in W}.
  evaporation:
    ask: Your critical flux is {q_c}. How much water would a square metre boil off at that rate?
    answer: The flux over the latent heat, {q_c / h_fg in kg/(m²·s)}.
  which_area:
    step: A
    ask: Through which surface does the heat leave the wire?
    answer: The curved one, πdL, which is {A}. The cross-section carries only the current.
