format: 1
id: heat_exchanger_parallel
title: Parallel flow heat exchanger
aim: Find the LMTD, effectiveness and overall heat transfer coefficient of a double-pipe exchanger in parallel flow.
names: [parallel flow, co-current, cocurrent, parallel, PF]

rig:
  Di: {value: 6.25 mm, unit: mm, symbol: D_i, label: inside diameter of the inner pipe, shape: diameter, names: [inner diameter, ID, d_i]}
  Do: {value: 12.5 mm, unit: mm, symbol: D_o, label: outside diameter of the inner pipe, shape: diameter, names: [outer diameter, OD, d_o]}
  L: {value: 2 m, unit: m, label: length of the exchanger, names: [length]}

readings:
  flow: {like: water_flow, symbol: Flow, names: [flow rate, water flow, discharge, volume flow rate, V]}
  flow_hot:
    like: water_flow
    symbol: Flow_h
    label: hot water flow rate
    names: [hot flow, hot volume flow, LPM hot, V_h, F_h]
    optional: true
  flow_cold:
    like: water_flow
    symbol: Flow_c
    label: cold water flow rate
    names: [cold flow, cold volume flow, LPM cold, V_c, F_c]
    optional: true
  volume: {like: water_volume, symbol: Vol, names: [water collected]}
  volume_hot: {like: water_volume, symbol: Vol_h, label: volume of hot water collected}
  volume_cold: {like: water_volume, symbol: Vol_c, label: volume of cold water collected}
  mass: {like: water_mass, symbol: Mass, names: [water collected]}
  mass_hot: {like: water_mass, symbol: Mass_h, label: mass of hot water collected, names: [hot water mass]}
  mass_cold: {like: water_mass, symbol: Mass_c, label: mass of cold water collected, names: [cold water mass]}
  duration: {like: collection_time, symbol: t, names: [time, time taken]}
  duration_hot: {like: collection_time, symbol: t_h, label: time to collect the hot water, names: [hot water time]}
  duration_cold: {like: collection_time, symbol: t_c, label: time to collect the cold water, names: [cold water time]}
  Thi: {like: temperature, symbol: T_hi, label: hot water inlet temperature, names: [hot in, hot supply, T_h in, T_h1]}
  Tho: {like: temperature, symbol: T_ho, label: hot water outlet temperature, names: [hot out, T_h out, T_h2, T_h0]}
  Tci: {like: temperature, symbol: T_ci, label: cold water inlet temperature, names: [cold in, cold supply, T_c in, T_c1]}
  Tco: {like: temperature, symbol: T_co, label: cold water outlet temperature, names: [cold out, T_c out, T_c2, T_c0]}

steps:
  rho_water:
    like: water_density
    methods:
      hot_water: {label: looking up the hot water's density, formula: water_density((Thi + Tho) / 2)}
  cp_water: {like: water_cp}
  m:
    label: mass flow rate
    names: [mass flow, flow rate, ṁ, m_dot, m_w]
    unit: kg/s
    formula: rho_water * flow
    methods:
      timed: {label: timing a measured volume, formula: rho_water * volume / duration}
      weighed: {label: timing a weighed amount, formula: mass / duration}
    or_read: true
  m_h:
    label: hot water mass flow rate
    names: [hot flow, ṁ_h]
    unit: kg/s
    formula: rho_water * flow_hot
    methods:
      timed: {label: timing a measured volume, formula: rho_water * volume_hot / duration_hot}
      same_volume: {label: timing the same volume of each stream, formula: rho_water * volume / duration_hot}
      same_time: {label: collecting each stream for the same time, formula: rho_water * volume_hot / duration}
      weighed: {label: timing a weighed amount, formula: mass_hot / duration_hot}
      same_mass: {label: timing the same mass of each stream, formula: mass / duration_hot}
      weighed_together: {label: weighing each stream after the same time, formula: mass_hot / duration}
      one_flow: {label: using one flow rate for both streams, formula: m}
    or_read: true
  m_c:
    label: cold water mass flow rate
    names: [cold flow, ṁ_c]
    unit: kg/s
    formula: rho_water * flow_cold
    methods:
      timed: {label: timing a measured volume, formula: rho_water * volume_cold / duration_cold}
      same_volume: {label: timing the same volume of each stream, formula: rho_water * volume / duration_cold}
      same_time: {label: collecting each stream for the same time, formula: rho_water * volume_cold / duration}
      weighed: {label: timing a weighed amount, formula: mass_cold / duration_cold}
      same_mass: {label: timing the same mass of each stream, formula: mass / duration_cold}
      weighed_together: {label: weighing each stream after the same time, formula: mass_cold / duration}
      one_flow: {label: using one flow rate for both streams, formula: m}
    or_read: true
  dT1:
    label: temperature difference at the hot inlet end
    symbol: ΔT_1
    names: [θ1, ΔT_in, ΔT_i]
    unit: K
    difference: true
    formula: Thi - Tci
    methods:
      other_arrangement: {label: pairing the ends as in counter flow, formula: Thi - Tco, accepted: false}
  dT2:
    label: temperature difference at the hot outlet end
    symbol: ΔT_2
    names: [θ2, ΔT_out, ΔT_o]
    unit: K
    difference: true
    formula: Tho - Tco
    methods:
      other_arrangement: {label: pairing the ends as in counter flow, formula: Tho - Tci, accepted: false}
  LMTD:
    label: log mean temperature difference
    names: [logarithmic mean temperature difference, log mean ΔT, ΔT_lm, ΔT_ln, ΔT_m, θ_m, T_lm, dT_lm]
    unit: K
    difference: true
    formula: dT1 if equal(dT1, dT2) else (dT1 - dT2) / ln(dT1 / dT2)
    requires:
      - that: Thi > Tci and Tho > Tco
        otherwise: >-
          The temperatures cross, so there is no LMTD: in parallel flow Thi must be above Tci, and Tho above Tco.
    methods:
      arithmetic_mean: {label: taking the plain mean of the two ends, formula: (dT1 + dT2) / 2, accepted: false}
      stream_changes:
        label: using each stream's own change in temperature in place of the differences at the ends
        formula: ((Thi - Tho) - (Tco - Tci)) / ln((Thi - Tho) / (Tco - Tci))
        accepted: false
    asked: true
    final: true
  C_h: {label: heat capacity rate of the hot water, unit: W/K, formula: m_h * cp_water}
  C_c: {label: heat capacity rate of the cold water, unit: W/K, formula: m_c * cp_water}
  C_min: {label: smaller heat capacity rate, names: [minimum heat capacity], unit: W/K, formula: "min(C_h, C_c)"}
  Qh: {label: heat lost by the hot water, symbol: Q_h, names: [Q_hot, heat lost], unit: W, formula: C_h * (Thi - Tho)}
  Qc: {label: heat gained by the cold water, symbol: Q_c, names: [Q_cold, heat gained], unit: W, formula: C_c * (Tco - Tci)}
  Q:
    label: mean heat transfer rate
    names: [average heat transfer, heat transfer rate, heat duty, Q_avg, Q_mean, Q_act, (Qh + Qc)/2]
    unit: W
    formula: (Qh + Qc) / 2
    methods:
      hot_side: {label: taking Q from the hot water alone, formula: Qh, accepted: false}
      cold_side: {label: taking Q from the cold water alone, formula: Qc, accepted: false}
  Qmax:
    label: maximum possible heat transfer
    symbol: Q_max
    names: [maximum heat transfer]
    unit: W
    formula: C_min * (Thi - Tci)
  effectiveness:
    label: effectiveness
    symbol: ε
    names: [e, E, eff]
    formula: Q / Qmax
    or_percent: true
    asked: true
    final: true
  A_i: {label: inner area, names: [inside surface area], unit: m², formula: pi * Di * L}
  A_o: {label: outer area, names: [outside surface area], unit: m², formula: pi * Do * L}
  Ui:
    label: overall coefficient on the inner area
    symbol: U_i
    names: [inner overall heat transfer coefficient, U_in, U inner, U_ri]
    unit: W/(m²·K)
    formula: Q / (A_i * LMTD)
    asked: true
    final: true
    handbook: {material: water-to-water exchangers, low: 850 W/(m²·K), high: 1700 W/(m²·K)}
  Uo:
    label: overall coefficient on the outer area
    symbol: U_o
    names: [outer overall heat transfer coefficient, U_out, U outer, U_0, U_ro]
    unit: W/(m²·K)
    formula: Q / (A_o * LMTD)
    asked: true
    final: true

remarks:
  heat_balance:
    when: abs(Qh - Qc) > 0.25 * abs(Q)
    say: >-
      The heat lost by the hot water and the heat gained by the cold differ by more than 25%. The run may not
      have been steady, or the two flows not equal.
  direction:
    when: Tho > Thi or Tco < Tci
    say: The hot water warms or the cold water cools. An inlet and an outlet may have been swapped.
  above_one: {when: effectiveness > 1, say: "These readings give an effectiveness above 1, which no exchanger has."}

plots:
  streams:
    title: Both streams along the exchanger
    x: {label: Distance from the hot inlet, unit: m}
    y: {label: Temperature, unit: °C}
    lines:
      - {label: hot water, style: joined, x: "[0, L]", y: "[Thi, Tho]"}
      - {label: cold water, style: joined, x: "[0, L]", y: "[Tci, Tco]"}

viva:
  why_log_mean:
    ask: Why is the mean temperature difference a logarithmic one?
    answer: The difference changes exponentially along the exchanger, so the plain mean of its ends is too high.
  outlets:
    ask: Can the cold water leave hotter than the hot water leaves?
    answer: Only in counter flow. In parallel flow the two outlets can at best draw level.
  fouling:
    ask: After a year's use the same flows give a lower U. Why?
    answer: Scale on the tube adds a resistance in series with the wall and the two films.
  two_coefficients:
    ask: Your U_i is {Ui} and your U_o is {Uo}. How can one tube have two?
    answer: UA is the same for both, {Ui * A_i in W/K}. The outer area is {Do / Di} times the inner.
  most_heat:
    ask: Your effectiveness is {effectiveness}. What is the most heat that these two streams could exchange?
    answer: C_min times the difference between the inlets, {Qmax}. They exchanged {Q}.
  heat_balance:
    remark: heat_balance
    ask: Did the cold water gain what the hot water lost? Where did the difference go?
    answer: >-
      No: {Qc} against {Qh}. Heat passes to the room, the run may not be steady, and a flow may be misread.
  ends:
    step: LMTD, dT1, dT2
    ask: Sketch both temperatures along the exchanger. Which two face each other at each end?
    answer: The differences are {dT1} where the hot water enters and {dT2} where it leaves, so the LMTD is {LMTD}.
