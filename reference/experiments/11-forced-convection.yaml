format: 1
id: forced_convection
title: Heat transfer by forced convection
aim: Find the heat transfer coefficient of air blown through a tube, and compare it with the Dittus-Boelter correlation.
names: [forced convection]

rig:
  d: {value: 25 mm, unit: mm, label: inside diameter of the tube, shape: diameter, names: [diameter, tube diameter, D]}
  L: {value: 0.4 m, unit: m, label: test length of the tube, names: [length, test section]}
  d_orifice: {value: 20 mm, unit: mm, symbol: d_o, label: diameter of the orifice, shape: diameter, names: [d_0]}
  Cd: {value: 0.62, symbol: C_d, label: coefficient of discharge}
  manometer_density:
    {value: 13600 kg/m³, unit: kg/m³, symbol: ρ_m, label: density of the manometer liquid, names: [density of mercury, ρ_Hg]}

readings:
  h_Hg: {like: manometer, names: [mercury head, mercury column, U-tube]}
  t1: {like: thermocouple, label: air inlet temperature, names: [air in, air before heater, inlet, t_in, t_ai]}
  t7: {like: thermocouple, label: air outlet temperature, names: [air out, air after heater, outlet, t_out, t_ao]}
  t2..t6: {like: thermocouple}
  V: {like: voltage, optional: true}
  I: {like: current, optional: true}

groups:
  surface: {members: t2..t6, label: tube surface, names: [surface, wall, pipe], spread: 10 K}

steps:
  g: {like: gravity}
  rho_room: {label: density of room air, symbol: ρ_0, unit: kg/m³, value: 1.2 kg/m³}
  t_bm:
    label: bulk mean temperature
    names: [mean air temperature, bulk temperature, t_b, t_m, t_f, t_a]
    unit: °C
    formula: (t1 + t7) / 2
    asked: true
  ts:
    label: mean surface temperature
    symbol: t_s
    names: [average tube surface temperature, wall temperature, t_w]
    unit: °C
    formula: mean(surface)
    asked: true
  rho_air:
    like: air_density
    formula: air_density(t_bm)
    methods:
      inlet_air: {label: taking the inlet air's density, formula: air_density(t1), if_shown: true}
      room_air: {label: taking 1.2 kg/m³, formula: rho_room, if_shown: true}
  cp_air: {like: air_cp, formula: air_cp(t_bm)}
  k_air: {like: air_conductivity, formula: air_conductivity(t_bm)}
  mu_air: {like: air_viscosity, formula: air_viscosity(t_bm)}
  nu_air: {like: air_kinematic_viscosity, formula: mu_air / rho_air}
  Pr: {like: air_prandtl, formula: mu_air * cp_air / k_air}
  # The manual does not say which density of air to use. Leaving out the − 1 changes h_a by 0.01%.
  h_a:
    like: air_head
    formula: h_Hg * (manometer_density / rho_air - 1)
    methods:
      inlet_air: {label: using the inlet air's density, formula: h_Hg * (manometer_density / air_density(t1) - 1)}
      room_air: {label: using 1.2 kg/m³ for air, formula: h_Hg * (manometer_density / rho_room - 1)}
    asked: true
  A_o: {label: area of the orifice, names: [A_0], unit: m², formula: pi * d_orifice^2 / 4}
  Qa:
    like: air_discharge
    formula: Cd * A_o * sqrt(2 * g * h_a)
    methods:
      approach_factor:
        label: allowing for the velocity of approach
        formula: Cd * A_o * sqrt(2 * g * h_a) / sqrt(1 - (d_orifice / d)^4)
  A_t: {label: cross-section of the tube, names: [A_c, flow area], unit: m², formula: pi * d^2 / 4}
  velocity: {like: air_velocity, formula: Qa / A_t}
  m_a: {label: mass flow rate of air, names: [mass flow, m, ṁ], unit: kg/s, formula: rho_air * Qa}
  # The manual leaves Q undefined. The air may be the hotter side, so magnitudes are compared.
  Q:
    label: heat transfer rate
    names: [heat gained by air, heat carried by air, heat input, Q_conv, q, Q_air, Q_a, mCpΔT]
    unit: W
    formula: m_a * cp_air * abs(t7 - t1)
    methods:
      heater: {label: taking the heater's power, formula: V * I}
    either_sign: true
    asked: true
  A_s: {label: surface area of the tube, names: [area, A], unit: m², formula: pi * d * L}
  h_exp:
    like: h_experimental
    formula: Q / (A_s * abs(ts - t_bm))
    either_sign: true
    estimate: true
    asked: true
    final: true
    average: true
    handbook: {material: forced convection in air, low: 25 W/(m²·K), high: 250 W/(m²·K)}
  Re: {like: reynolds, formula: velocity * d / nu_air}
  Nu:
    like: nusselt
    formula: 0.023 * Re^0.8 * Pr^0.33
    methods:
      heating: {label: using Pr^0.4 for air that is heated, formula: 0.023 * Re^0.8 * Pr^0.4}
  h_emp: {like: h_empirical, formula: Nu * k_air / d, estimate: true, asked: true, final: true, average: true}
  difference:
    label: percentage difference
    symbol: Difference
    names: ["% difference", difference, "% error", error, deviation, percentage error]
    unit: "%"
    formula: (h_emp - h_exp) / h_emp
    methods:
      of_experimental: {label: dividing by the experimental coefficient, formula: (h_emp - h_exp) / h_exp}
    either_sign: true
    asked: true

remarks:
  correlation_range:
    when: Re < 10000
    say: Re is below 10,000, so the flow may not be fully turbulent and the Dittus-Boelter correlation may not hold.
  direction:
    when: (ts - t_bm) * (t7 - t1) < 0
    say: The air's temperature moves away from the tube's. The inlet and outlet may have been swapped.

viva:
  nusselt:
    ask: What does the Nusselt number compare, and how does it differ from the Biot number?
    answer: Convection with conduction through the same fluid. The Biot number has the solid's conductivity.
  turbulence:
    ask: Why does turbulent flow give a higher coefficient than laminar flow?
    answer: Eddies mix the air and thin the layer at the wall, through which heat can only be conducted.
  short_tube:
    ask: The correlation is for a long tube. Would you expect more or less from a short one?
    answer: More. Near the entrance the boundary layer is still thin.
  double_speed:
    ask: Your empirical h is {h_emp}. What would it be at twice the air speed?
    answer: It goes as Re to the power 0.8, so {h_emp * 2^0.8 in W/(m²·K)}.
  double_flow:
    ask: The manometer read {h_Hg}. What would it read at twice the flow?
    answer: The head goes as the square of the flow, so {4 * h_Hg in mm}.
  not_turbulent:
    remark: correlation_range
    ask: Does the Dittus-Boelter correlation hold for your run?
    answer: Not surely. It needs Re above 10,000, and their readings give {Re}.
