format: 1
id: pin_fin
title: Heat transfer from a pin fin
aim: Find the heat loss, efficiency and effectiveness of a pin fin in an air stream, and compare its temperatures with theory.
names: [pin fin, extended surface, fin, pin fin forced convection, pin fin in forced convection,
  pin fin by forced convection, pin fin under forced convection, forced convection from a pin fin]
tags: [forced]

rig:
  d: {value: 12.7 mm, unit: mm, label: diameter of the fin, shape: diameter, names: [diameter, D]}
  L: {value: 0.11 m, unit: m, label: length of the fin, names: [length]}
  positions:
    value: 25, 50, 75, 100 mm
    unit: mm
    symbol: x
    label: distances of the thermocouples from the base
    names: [thermocouple positions]
  k_fin:
    value: 175 W/(m·K)
    unit: W/(m·K)
    label: thermal conductivity of the fin
    names: [k_f, k, k_brass, k_aluminium]
  duct_area: {value: 0.015 m², unit: m², symbol: A_d, label: cross-section of the duct, names: [duct area]}
  d_orifice: {value: 13 mm, unit: mm, symbol: d_o, label: diameter of the orifice, shape: diameter, names: [d_0]}
  Cd: {value: 0.64, symbol: C_d, label: coefficient of discharge}

options:
  material:
    label: fin material
    names: [material]
    choices:
      aluminium: {k_fin: 175 W/(m·K)}
      brass: {k_fin: 95 W/(m·K)}
  tip:
    label: tip condition
    names: [tip, fin tip]
    choices: {insulated: {}, long: {}, convecting: {}}
    default: insulated

# Case matters here: t1 is measured and T1 is theoretical.
readings:
  h_w: {like: manometer, names: [water head, water column, water gauge, U-tube]}
  t6: {like: thermocouple, label: air temperature, names: [ambient temperature, ambient, air, t_a, t_∞, t_amb]}
  t1: {like: thermocouple, label: base temperature, names: [root temperature, t_0, t_b]}
  t2..t5: {like: thermocouple}

groups:
  fin: {members: t1..t5, label: fin surface, names: [fin, experimental temperature distribution], spread: 10 K}
  air: {members: t6, label: air, names: [ambient, duct]}

steps:
  g: {like: gravity}
  rho_water: {like: water_density}
  rho_room: {label: density of room air, symbol: ρ_0, unit: kg/m³, value: 1.2 kg/m³}
  ts:
    label: mean fin temperature
    symbol: t_s
    names: [average fin surface temperature, average surface temperature, t_avg]
    unit: °C
    formula: mean(fin)
    asked: true
  tm:
    label: mean film temperature
    symbol: t_m
    names: [film temperature, t_f, t_mf]
    unit: °C
    formula: (mean(air) + ts) / 2
    asked: true
  rho_air:
    like: air_density
    formula: air_density(tm)
    methods:
      duct_air: {label: taking the density of the air in the duct, formula: air_density(mean(air)), if_shown: true}
      room_air: {label: taking 1.2 kg/m³, formula: rho_room, if_shown: true}
  cp_air: {like: air_cp, formula: air_cp(tm)}
  k_air: {like: air_conductivity, formula: air_conductivity(tm)}
  mu_air: {like: air_viscosity, formula: air_viscosity(tm)}
  nu_air: {like: air_kinematic_viscosity, formula: mu_air / rho_air}
  Pr: {like: air_prandtl, formula: mu_air * cp_air / k_air}
  # The manual does not say which density of air to use. Leaving out the − 1 changes h_a by 0.1%.
  h_a:
    like: air_head
    formula: h_w * (rho_water / air_density(mean(air)) - 1)
    methods:
      film_air: {label: using the density at the film temperature, formula: h_w * (rho_water / rho_air - 1)}
      room_air: {label: using 1.2 kg/m³ for air, formula: h_w * (rho_water / rho_room - 1)}
    asked: true
  A_o: {label: area of the orifice, names: [A_0], unit: m², formula: pi * d_orifice^2 / 4}
  Qa: {like: air_discharge, formula: Cd * A_o * sqrt(2 * g * h_a)}
  velocity: {like: air_velocity, formula: Qa / duct_area}
  Re: {like: reynolds, formula: velocity * d / nu_air, asked: true}
  Nu:
    like: nusselt
    formula: >-
      (0.989 * Re^0.330 if Re < 4 else
      0.911 * Re^0.385 if Re < 40 else
      0.683 * Re^0.466 if Re < 4000 else
      0.193 * Re^0.618 if Re < 40000 else
      0.0266 * Re^0.805) * Pr^0.333
    asked: true
  h:
    label: heat transfer coefficient
    names: [convection coefficient, h_avg, h_c]
    unit: W/(m²·K)
    formula: Nu * k_air / d
    asked: true
  P: {label: perimeter of the fin, names: [perimeter, C], unit: m, formula: pi * d}
  A: {label: cross-section of the fin, names: [area, cross-sectional area, A_c], unit: m², formula: pi * d^2 / 4}
  m: {label: fin parameter, unit: 1/m, formula: sqrt(h * P / (k_fin * A))}
  mL: {label: fin parameter times length, formula: m * L}
  theta0:
    label: base temperature excess
    symbol: θ_0
    names: [θ_b, excess temperature]
    unit: K
    difference: true
    formula: first(fin) - mean(air)
  Qf:
    label: heat transfer from the fin
    symbol: Q_f
    names: [theoretical heat transfer rate, fin heat loss, Q_fin, Q, q]
    unit: W
    formula: theta0 * sqrt(h * P * k_fin * A) * tanh(mL)
    methods:
      long:
        label: leaving out tanh(mL), as for a very long fin
        when: {tip: long}
        formula: theta0 * sqrt(h * P * k_fin * A)
        kind: formula
      convecting:
        label: allowing for convection from the tip
        when: {tip: convecting}
        formula: >-
          theta0 * sqrt(h * P * k_fin * A) * (tanh(mL) + h / (m * k_fin)) / (1 + h / (m * k_fin) * tanh(mL))
    asked: true
    final: true
  # The manual prints no formula for the efficiency or the effectiveness.
  eta:
    label: fin efficiency
    symbol: η_f
    names: [efficiency, theoretical efficiency, η, n_f]
    formula: tanh(mL) / mL
    methods:
      long: {label: treating the fin as very long, when: {tip: long}, formula: 1 / mL, kind: formula}
      convecting:
        label: counting the tip in the wetted area
        when: {tip: convecting}
        formula: Qf / (h * (P * L + A) * theta0)
      from_heat: {label: dividing by the heat from a fin all at base temperature, formula: Qf / (h * P * L * theta0)}
    or_percent: true
    asked: true
    final: true
    average: true
  effectiveness:
    label: fin effectiveness
    symbol: ε
    names: [effectiveness, theoretical effectiveness, ε_f, e, E]
    formula: Qf / (h * A * theta0)
    methods:
      from_efficiency: {label: scaling the efficiency by the areas, formula: eta * P * L / A}
    asked: true
    final: true
    average: true
  T1..T4:
    label: theoretical temperature at x{n}
    names: ["theoretical temperature {n}", "T_x{n}", "T{n} theoretical", "T{n} th", "T at x{n}"]
    unit: °C
    formula: mean(air) + theta0 * cosh(m * (L - item(positions, n))) / cosh(mL)
    methods:
      long:
        label: treating the fin as very long
        when: {tip: long}
        formula: mean(air) + theta0 * exp(-m * item(positions, n))
      convecting:
        label: allowing for convection from the tip
        when: {tip: convecting}
        formula: >-
          mean(air) + theta0
          * (cosh(m * (L - item(positions, n))) + h / (m * k_fin) * sinh(m * (L - item(positions, n))))
          / (cosh(mL) + h / (m * k_fin) * sinh(mL))
    asked: true

remarks:
  direction:
    when: not falling(fin)
    say: The temperature rises somewhere along the fin, away from the heater. Check the thermocouple numbers.
  correlation_range:
    when: Re < 0.4 or Re > 400000
    say: Re is outside the manual's table, 0.4 to 400,000, so its nearest row is used.
  above_one:
    when: eta > 1
    say: These readings give an efficiency above 1, which no fin has. This fin is too short to treat as very long.

plots:
  profile:
    title: Temperature along the fin
    x: {label: Distance from the base, unit: mm}
    y: {label: Temperature, unit: °C}
    lines:
      - {label: measured, x: "[0, positions]", y: fin}
      - {label: theoretical, style: joined, x: "[0, positions]", y: "[first(fin), T1, T2, T3, T4]"}
  heat:
    title: Heat transfer against Reynolds number
    x: {label: Reynolds number}
    y: {label: Heat transfer from the fin, unit: W}
    lines:
      - {label: theoretical, style: joined, x: Re, y: Qf}

viva:
  two_measures:
    ask: What is the difference between a fin's efficiency and its effectiveness?
    answer: Efficiency compares it with a fin all at the base temperature, and effectiveness with no fin at all.
  which_side:
    ask: A wall has water on one side and air on the other. Which side gets the fins, and why?
    answer: The air's. Its coefficient is the lower, so that is where more area helps.
  tip:
    ask: When is it fair to treat the tip as insulated?
    answer: >-
      When its area is small beside the fin's side, or the fin is so long that the tip is near the air's
      temperature.
  longer:
    ask: Your fin loses {Qf}. Would one twice as long lose twice as much?
    answer: No. With an insulated tip, the heat goes as tanh(mL), so it is {tanh(2 * mL) / tanh(mL)} times as much.
  poorer_metal:
    ask: Your efficiency is {eta}. What would it be for a metal with a quarter of the conductivity?
    answer: m doubles, so with an insulated tip tanh(mL)/mL falls to {tanh(2 * mL) / (2 * mL)}.
  above_one:
    when: eta > 1 and eta < 2
    ask: Your efficiency is {eta}. What would that mean?
    answer: >-
      A fin that loses more than if it were all at the base temperature, which none can. Their readings give
      {eta}.
  two_conductivities:
    step: h, m, Qf
    slip: wrong_input
    ask: There are two conductivities in this experiment. Where does each belong?
    answer: The air's, {k_air}, turns Nu into h. The fin's, {k_fin}, goes into m and the heat loss.
