format: 1
id: natural_convection
title: Heat transfer by natural convection
aim: Find the heat transfer coefficient of a heated vertical cylinder in still air, and compare it with a correlation.
names: [natural convection, free convection, vertical cylinder]

rig:
  D: {value: 45 mm, unit: mm, label: diameter of the cylinder, shape: diameter, names: [diameter, d]}
  L: {value: 500 mm, unit: mm, label: length of the cylinder, names: [length, height]}
  emissivity: {value: 0.075, symbol: ε, label: emissivity of the tube}
  positions:
    value: 30, 70, 110, 180, 250, 320, 390 mm
    unit: mm
    symbol: L_x
    label: heights of the thermocouples
    names: [thermocouple positions, distance from bottom, x]

readings:
  V: {like: voltage}
  I: {like: current}
  T1..T7: {like: thermocouple}
  T8: {like: thermocouple, label: ambient temperature, names: [ambient, room temperature, T_a, T_amb, T_∞]}

groups:
  surface: {members: T1..T7, label: surface, names: [cylinder surface, tube surface, wall], spread: 10 K}
  air: {members: T8, label: ambient, names: [air, room, duct, chamber, enclosure]}

steps:
  g: {like: gravity}
  sigma: {like: stefan_boltzmann}
  Q: {like: heat_input, formula: V * I, asked: true}
  ts:
    label: mean surface temperature
    symbol: t_s
    names: [average surface temperature, wall temperature, T_w, t_avg]
    unit: °C
    formula: mean(surface)
    asked: true
  # The manual's headings "t_r = t_s" and "t_f = t_g" both mean t_f = t_8.
  tf:
    label: air temperature
    symbol: t_f
    names: [fluid temperature, t_r]
    unit: °C
    formula: mean(air)
    asked: true
  Ts: {label: surface temperature in kelvin, symbol: T_s, unit: K, formula: kelvin(ts)}
  Tf: {label: air temperature in kelvin, symbol: T_f, unit: K, formula: kelvin(tf)}
  dT: {like: temperature_drop, formula: ts - tf, names: [ts - tf]}
  A_s: {label: surface area, names: [area, A], unit: m², formula: pi * D * L}
  Q_rad:
    label: heat transfer by radiation
    names: [radiation loss, radiative heat, Q_r]
    unit: W
    formula: emissivity * sigma * A_s * (Ts^4 - Tf^4)
    asked: true
  Q_conv:
    label: heat transfer by convection
    names: [convection loss, convective heat, Q_c]
    unit: W
    formula: Q - Q_rad
    asked: true
  h_exp:
    like: h_experimental
    formula: Q_conv / (A_s * dT)
    asked: true
    final: true
    average: true
    handbook: {material: free convection in air, low: 2 W/(m²·K), high: 25 W/(m²·K)}
  tm:
    label: mean film temperature
    symbol: t_m
    names: [film temperature, T_film, T_mf, T_f]
    unit: °C
    formula: (ts + tf) / 2
  beta:
    label: expansion coefficient
    symbol: β
    names: [coefficient of thermal expansion, volumetric expansion coefficient]
    unit: 1/K
    formula: 1 / kelvin(tm)
  k_air: {like: air_conductivity, formula: air_conductivity(tm)}
  rho_air: {like: air_density, formula: air_density(tm)}
  mu_air: {like: air_viscosity, formula: air_viscosity(tm)}
  cp_air: {like: air_cp, formula: air_cp(tm)}
  nu_air: {like: air_kinematic_viscosity, formula: mu_air / rho_air}
  Pr: {like: air_prandtl, formula: mu_air * cp_air / k_air}
  Gr: {label: Grashof number, names: [Gr_L], formula: g * beta * dT * L^3 / nu_air^2}
  Ra: {label: Rayleigh number, names: [Ra_L, GrPr, Gr × Pr], formula: Gr * Pr}
  Nu:
    like: nusselt
    formula: 0.59 * Ra^(1/4) if Ra < 1e8 else 0.13 * Ra^(1/3)
    methods:
      textbook:
        label: changing correlation at Ra = 10⁹
        formula: 0.59 * Ra^(1/4) if Ra < 1e9 else 0.13 * Ra^(1/3)
        remark: The manual changes correlation at Ra = 10⁸ and most textbooks at 10⁹. Either is accepted.
      short_exponent:
        label: writing the exponent ⅓ as 0.33
        formula: 0.59 * Ra^(1/4) if Ra < 1e8 else 0.13 * Ra^0.33
        remark: Writing the exponent ⅓ as 0.33 lowers Nu by about 6%. Keep the fraction.
  h_emp: {like: h_empirical, formula: Nu * k_air / L, asked: true, final: true, average: true}
  h1..h7:
    label: local coefficient at thermocouple {n}
    names: ["local heat transfer coefficient {n}", "h_x{n}", "h at T{n}", "h at x{n}"]
    unit: W/(m²·K)
    formula: Q_conv / (2 * pi * D * item(positions, n) * (mean(upto(surface, n)) - tf))
    methods:
      uniform_flux:
        label: spreading the heat evenly over the whole surface
        formula: Q_conv / (A_s * (item(surface, n) - tf))
    asked: true

remarks:
  local_coefficients:
    say: >-
      The manual's local coefficient sends all the heat through part of the surface, so it is far too large
      near the bottom. It is marked as printed; Q_conv/(πDL(t_x − t_f)) is the physical form, and is accepted too.
  direction: {when: ts <= tf, say: The cylinder reads no hotter than the air. Check the thermocouple numbers.}
  correlation_range:
    when: Ra < 1e4 or Ra > 1e12
    say: Ra is outside 10⁴ to 10¹², the range in which the correlation holds.

plots:
  local:
    title: Local coefficient against height
    x: {label: Height, unit: mm}
    y: {label: Local coefficient, unit: W/(m²·K)}
    lines:
      - {label: local coefficient, style: joined, x: positions, y: "[h1, h2, h3, h4, h5, h6, h7]"}

viva:
  hotter_at_the_top:
    ask: The tube is heated evenly. Why is it hotter near the top?
    answer: The boundary layer thickens and warms as it rises, so the local coefficient falls.
  grashof:
    ask: What does the Grashof number compare, and which number takes its place in forced convection?
    answer: Buoyancy with viscous forces. The Reynolds number.
  enclosure:
    ask: Why does the tube stand in a duct that is open at both ends?
    answer: It keeps draughts off, and still lets the warmed air rise.
  radiation:
    ask: >-
      You took {Q_rad} off for radiation. What would it be if the tube were painted black, at the same
      temperature?
    answer: With ε near 1 it would be {Q_rad / emissivity in W}, against a heat input of {Q}.
  double_difference:
    ask: Your empirical h is {h_emp}. Would it double if the temperature difference did?
    answer: >-
      No. It goes as ΔT to the power ¼ or ⅓, so it would be {h_emp * 2^(1/4) in W/(m²·K)} to
      {h_emp * 2^(1/3) in W/(m²·K)}.
  fourth_powers:
    step: Q_rad
    slip: temperature_scale, formula
    ask: Why can Newton's law of cooling take °C, when the radiation term cannot?
    answer: >-
      A difference is the same on both scales, but a difference of fourth powers is not. Their readings give
      {Q_rad}.
