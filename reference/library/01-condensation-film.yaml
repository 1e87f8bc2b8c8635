format: 1
id: condensation_film
title: Film-wise condensation
aim: Find the heat transfer coefficient of steam condensing as a film on a cooled tube, and compare it with theory.
names: [filmwise condensation, film condensation, filmwise, film wise, condensation,
  condensation apparatus, condensation of steam]
tags: [film]

rig:
  D: {value: 16 mm, unit: mm, label: outside diameter of the tube, shape: diameter, names: [diameter, d, D_o]}
  L: {value: 300 mm, unit: mm, label: length of the tube, names: [length]}

options:
  orientation:
    label: tube orientation
    names: [orientation]
    choices: {vertical: {}, horizontal: {}}
    default: vertical

readings:
  flow: {like: water_flow, symbol: Flow, names: [flow rate, water flow, volume flow rate]}
  T_in: {like: temperature, symbol: T_in, label: water inlet temperature, names: [water in, T_wi, T_i, T_ci]}
  T_out: {like: temperature, symbol: T_out, label: water outlet temperature, names: [water out, T_wo, T_o, T_co]}
  T_w: {like: thermocouple, symbol: T_w, label: wall temperature, names: [surface temperature, T_wall, T_surface]}
  T_v:
    like: thermocouple
    symbol: T_v
    label: steam temperature
    names: [vapour temperature, vapor temperature, T_steam]
  p:
    label: steam gauge pressure
    unit: kgf/cm²
    names: [steam pressure, pressure, boiler pressure, P, p_g]
    resolution: 0.05 kgf/cm²
    usual: [0 kgf/cm², 6 kgf/cm²]
    optional: true
  condensate:
    {like: water_mass, symbol: M_c, label: mass of condensate, unit: g, usual: [1 g, 5 kg], names: [condensate collected]}
  duration: {like: collection_time, symbol: t, label: time to collect the condensate, names: [time, time taken]}

steps:
  g: {like: gravity}
  rho_water: {like: water_density}
  cp_water: {like: water_cp}
  p_atm: {label: atmospheric pressure, value: 1.01325 bar, unit: bar, tolerance: 4%}
  T_sat:
    label: saturation temperature
    unit: °C
    formula: steam_temperature(p + p_atm)
    methods:
      measured: {label: reading the steam's thermometer, formula: T_v}
      absolute:
        label: looking up the gauge pressure as if it were absolute
        formula: steam_temperature(p)
        accepted: false
    tolerance: 2 K
    estimate: false
    or_read: true
  h_fg: {like: latent_heat, formula: steam_latent_heat(T_sat)}
  m_w:
    label: mass flow rate of water
    names: [mass flow, m, ṁ]
    unit: kg/s
    formula: rho_water * flow
    or_read: true
  dT_w: {like: temperature_drop, label: rise in water temperature, symbol: ΔT_w, formula: T_out - T_in}
  Q:
    label: heat gained by the water
    names: [heat transfer rate, heat carried by water, Q_w]
    unit: W
    formula: m_w * cp_water * dT_w
    methods:
      from_condensate: {label: weighing the condensate, formula: condensate * h_fg / duration}
    asked: true
  A: {label: surface area of the tube, names: [area, A_s], unit: m², formula: pi * D * L}
  flux: {label: heat flux, symbol: q, names: [Q/A], unit: W/m², formula: Q / A}
  dT: {like: temperature_drop, formula: T_sat - T_w, names: [T_sat - T_w]}
  h_exp:
    like: h_experimental
    names: [condensation coefficient]
    formula: Q / (A * dT)
    asked: true
    final: true
    handbook: {material: steam condensing as a film, low: 4000 W/(m²·K), high: 15000 W/(m²·K)}
  LMTD:
    label: log mean temperature difference
    names: [ΔT_lm, ΔT_m]
    unit: K
    difference: true
    formula: dT_w / ln((T_sat - T_in) / (T_sat - T_out))
  U: {label: overall coefficient, names: [overall heat transfer coefficient], unit: W/(m²·K), formula: Q / (A * LMTD)}
  T_f: {label: mean film temperature, names: [film temperature, T_m], unit: °C, formula: (T_sat + T_w) / 2}
  rho_l:
    label: density of the liquid
    symbol: ρ_l
    names: [liquid density, ρ_f, ρ]
    unit: kg/m³
    formula: water_density(T_f)
    methods:
      steam: {label: looking up the steam's in its place, formula: steam_density(T_f), accepted: false, kind: wrong_input}
  rho_v: {like: vapour_density, formula: steam_density(T_sat)}
  mu_l:
    label: viscosity of the liquid
    symbol: μ_l
    names: [viscosity, dynamic viscosity, μ_f, μ]
    unit: Pa·s
    formula: water_viscosity(T_f)
    methods:
      steam: {label: looking up the steam's in its place, formula: steam_viscosity(T_f), accepted: false, kind: wrong_input}
  k_l:
    label: thermal conductivity of the liquid
    names: [conductivity, k_f, k]
    unit: W/(m·K)
    formula: water_conductivity(T_f)
    methods:
      steam: {label: looking up the steam's in its place, formula: steam_conductivity(T_f), accepted: false, kind: wrong_input}
  h_fg_cooled:
    label: modified latent heat
    symbol: h_fg*
    names: [corrected latent heat]
    unit: kJ/kg
    formula: h_fg
    methods:
      subcooled: {label: adding 0.68 c_p ΔT to the latent heat, formula: h_fg + 0.68 * cp_water * dT}
  # ρ_l² for ρ_l(ρ_l − ρ_v) changes this by less than 0.1%.
  h_theory:
    like: h_empirical
    label: theoretical heat transfer coefficient
    symbol: h_th
    formula: 0.943 * (rho_l * (rho_l - rho_v) * g * h_fg_cooled * k_l^3 / (mu_l * L * dT))^(1/4)
    methods:
      wavy:
        label: taking 1.13 for 0.943, as for a rippled film
        formula: 1.13 * (rho_l * (rho_l - rho_v) * g * h_fg_cooled * k_l^3 / (mu_l * L * dT))^(1/4)
      horizontal:
        label: using the formula for a horizontal tube
        when: {orientation: horizontal}
        formula: 0.725 * (rho_l * (rho_l - rho_v) * g * h_fg_cooled * k_l^3 / (mu_l * D * dT))^(1/4)
      diameter:
        label: using the diameter, although the film runs down the tube's length
        formula: 0.943 * (rho_l * (rho_l - rho_v) * g * h_fg_cooled * k_l^3 / (mu_l * D * dT))^(1/4)
        accepted: false
        kind: wrong_input
      steam:
        label: using the steam's properties, although the heat crosses a film of liquid
        formula: >-
          0.943 * (rho_v^2 * g * h_fg * steam_conductivity(T_sat)^3 / (steam_viscosity(T_sat) * L * dT))^(1/4)
        accepted: false
        kind: wrong_input
    asked: true
    final: true

remarks:
  direction:
    when: T_w >= T_sat or T_out < T_in
    say: The wall reads no cooler than the steam, or the water cools. Check the thermocouple numbers.
  small_rise:
    when: dT_w < 2
    say: The water warms by less than 2 K, so a tenth of a degree moves h a long way. A slower flow would help.

plots:
  coefficient:
    title: Coefficient against temperature difference
    x: {label: Steam less wall temperature, unit: K}
    y: {label: Heat transfer coefficient, unit: W/(m²·K)}
    lines:
      - {label: measured, x: dT, y: h_exp}

viva:
  what_resists:
    ask: What resists the flow of heat from the steam to the wall?
    answer: The film of liquid on it, which the heat has to cross by conduction.
  air:
    ask: What would a little air in the steam do to the coefficient?
    answer: Cut it sharply. The air gathers at the surface, and the steam has to diffuse through it.
  two_modes:
    ask: Why does steam form a film on one tube and drops on the other?
    answer: Water wets bare copper but not a plated or coated surface, where it gathers into drops.
  condensate:
    ask: Your water gained {Q}. How much steam condensed in a minute?
    answer: Q over the latent heat of {h_fg}, which is {Q / h_fg in g/min}.
  longer:
    ask: Your theoretical h is {h_theory}. What would it be on an upright tube twice as long?
    answer: The film thickens as it falls, and h goes as L to the power −¼, so {h_theory / 2^(1/4) in W/(m²·K)}.
  gauge:
    step: T_sat
    ask: Your gauge read {p}. What pressure do you look up in the steam table?
    answer: The absolute one, {p + p_atm in kPa}, at which steam condenses at {T_sat}.
