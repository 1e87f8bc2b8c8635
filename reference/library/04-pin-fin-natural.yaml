format: 1
id: pin_fin_natural
extends: pin_fin
title: Pin fin in natural convection
aim: Find the heat loss, efficiency and effectiveness of a pin fin in still air, and compare its temperatures with theory.
names: [pin fin natural convection, pin fin by natural convection, pin fin under natural convection,
  natural convection from a pin fin, natural convection pin fin, pin fin free convection, pin fin in free convection,
  free convection from a pin fin, fin in natural convection, fin natural convection]
tags: [natural, free]

# The same rig, with the blower off.
rig: {duct_area: null, d_orifice: null, Cd: null}

readings:
  h_w: null
  V: {like: voltage}
  I: {like: current}

steps:
  rho_water: null
  rho_room: null
  h_a: null
  A_o: null
  Qa: null
  velocity: null
  Re: null
  tm: {asked: false}
  Q_in: {label: heat input, names: [heater power, power input, VI], unit: W, formula: V * I}
  dT: {like: temperature_drop, formula: ts - mean(air)}
  beta:
    label: expansion coefficient
    symbol: β
    names: [coefficient of thermal expansion, volumetric expansion coefficient]
    unit: 1/K
    formula: 1 / kelvin(tm)
  Gr:
    label: Grashof number
    names: [Gr_d]
    formula: g * beta * dT * d^3 / nu_air^2
    methods:
      length:
        label: using the fin's length, although the air rises across its diameter
        formula: g * beta * dT * L^3 / nu_air^2
        accepted: false
        kind: wrong_input
    asked: true
  Ra: {label: Rayleigh number, names: [Ra_d, GrPr, Gr × Pr], formula: Gr * Pr}
  Nu:
    formula: 1.1 * Ra^(1/6) if Ra < 1e4 else 0.53 * Ra^(1/4)
    methods:
      quarter_power: {label: using 0.53 Ra^¼ at any Ra, formula: 0.53 * Ra^(1/4)}
      morgan: {label: using 0.85 Ra^0.188, formula: 0.85 * Ra^0.188}
      all_range:
        label: using the formula for a horizontal cylinder at any Ra
        formula: (0.6 + 0.387 * Ra^(1/6) / (1 + (0.559 / Pr)^(9/16))^(8/27))^2
  # Least squares: the x at which the sum of squared misses from the profile cosh(x·s)/cosh(x) stops changing.
  mL_fitted:
    label: best fit to the measured profile
    symbol: mL_fit
    formula: >-
      root(sum((fin - mean(air) - theta0 * cosh(x * (L - [0, positions]) / L) / cosh(x))
      * cosh(x * (L - [0, positions]) / L)
      * ((L - [0, positions]) / L * tanh(x * (L - [0, positions]) / L) - tanh(x))), 0.01, 10)
    tolerance: 3%
  h:
    methods:
      from_profile:
        label: fitting h to the measured temperatures
        formula: (mL_fitted / L)^2 * k_fin * d / 4
        remark: A coefficient fitted to the temperatures includes radiation, which a correlation leaves out.
  Qf:
    methods:
      heater: {label: taking the heater's power for what the fin loses, formula: V * I, accepted: false}

remarks:
  correlation_range:
    when: Ra < 0.1 or Ra > 1e9
    say: Ra is outside 0.1 to 10⁹, the range in which the correlations hold.

viva:
  which_length:
    step: Gr
    ask: Which length goes into the Grashof number of a horizontal fin, and why?
    answer: Its diameter, since the air rises across it. Their readings give {Gr}.
  blower:
    ask: Your h is {h}. What would switching the blower on do to the heat loss and to the efficiency?
    answer: >-
      h rises, so the fin loses more. But it cools faster along its length, so its efficiency falls from {eta}.
  radiation:
    ask: Why does radiation matter more here than with the blower on?
    answer: Convection is weak in still air, so radiation is a sizeable share of the loss, often a sixth or more.
