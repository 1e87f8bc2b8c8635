format: 1
id: stefan_boltzmann
title: The Stefan-Boltzmann constant
aim: Find the Stefan-Boltzmann constant from how fast a small disc warms under a hot hemisphere.
names: [stefan boltzmann, stefan boltzmann apparatus, hemisphere]

rig:
  D: {value: 15 mm, unit: mm, label: diameter of the disc, shape: diameter, names: [diameter, d]}
  mass: {value: 2.4 g, unit: g, symbol: m_d, label: mass of the disc, names: [mass of the copper disc, m]}
  cp: {value: 380 J/(kg·K), unit: J/(kg·K), symbol: c_p, label: specific heat of the disc, names: [specific heat, heat capacity, C_p, s]}
  emissivity: {value: 0.072, symbol: ε, label: emissivity of the hemisphere}

readings:
  T6: {like: thermocouple, label: water tank temperature, names: [hot water tank, water temperature]}
  T1..T4: {like: thermocouple}
  time: {like: time}
  T5: {like: thermocouple, label: disc temperature, names: [test specimen temperature, temperature, t_d], series: true}

# The manual prints 70 twice; the second is 80.
times: 0, 10, ..., 330 s

groups:
  hemisphere: {members: T1..T4, label: hemisphere surface, names: [hemisphere, hemisphere enclosure], spread: 5 K}

steps:
  ts:
    label: mean hemisphere temperature
    symbol: t_s
    names: [average surface temperature, hemisphere surface temperature, t_h, t_avg]
    unit: °C
    formula: mean(upto(hemisphere, 3))
    methods:
      all_four: {label: averaging all four thermocouples, formula: mean(hemisphere)}
  T5_kelvin:
    label: disc temperatures in kelvin
    symbol: T_5
    names: [T_d, temperature]
    unit: K
    formula: kelvin(T5)
    series: true
  Ts:
    label: hemisphere temperature in kelvin
    symbol: T_s
    names: [hemisphere surface temperature, T_h]
    unit: K
    formula: kelvin(ts)
    asked: true
  Td:
    label: disc temperature in kelvin
    symbol: T_d
    names: [test specimen temperature, initial disc temperature]
    unit: K
    formula: kelvin(first(T5))
    methods:
      where_the_slope_is_taken:
        label: taking the disc's temperature later in the first 120 s
        formula: kelvin(first(T5))
        to: kelvin(last(until(T5, time, 120)))
    asked: true
  dTdt:
    label: rate of warming of the disc
    symbol: dT/dt
    names: [slope, gradient, rate of temperature rise, heating rate, dTd/dt, ΔT/Δt]
    unit: K/s
    formula: slope(until(T5, time, 60), time)
    methods:
      off_the_graph:
        label: reading a slope between the first tangent and the chord over 120 s
        formula: tangent(until(T5, time, 120), time)
        to: chord(until(T5, time, 120), time)
      first_interval:
        label: drawing the tangent through the first two readings
        formula: chord(until(T5, time, 0), time)
        to: tangent(until(T5, time, 120), time)
      whole_run:
        label: taking the slope over the whole run, although the disc warms ever more slowly
        formula: chord(T5, time)
        accepted: false
    estimate: true
  A: {label: area of the disc, symbol: A_d, names: [area, A], unit: m², formula: pi * D^2 / 4}
  sigma:
    label: Stefan-Boltzmann constant
    symbol: σ
    names: [σ_exp, Stefan constant, SB constant, experimental Stefan-Boltzmann constant]
    unit: W/(m²·K⁴)
    formula: mass * cp * dTdt / (emissivity * A * (Ts^4 - Td^4))
    methods:
      black_disc: {label: taking ε = 1, formula: mass * cp * dTdt / (A * (Ts^4 - Td^4))}
    asked: true
    final: true
    average: true
    handbook: {material: a black body, low: 5.67e-8 W/(m²·K⁴), high: 5.67e-8 W/(m²·K⁴)}

remarks:
  low_emissivity:
    when: emissivity < 0.2
    say: >-
      With the manual's ε of 0.072, even a good run gives a σ about ten times the true one, because a
      closed hemisphere radiates like a black body. That costs nothing, and ε = 1 is accepted too.
  direction: {when: Ts <= Td, say: The hemisphere reads no hotter than the disc. Check the thermocouple numbers.}

plots:
  warming:
    title: Disc temperature against time
    x: {label: Time, unit: s}
    y: {label: Temperature, unit: °C}
    lines:
      - {label: measured, x: time, y: T5}
      - label: slope over the first 60 s
        style: curve
        x: "[first(time), first(time) + 120]"
        y: fitted(until(T5, time, 60), time, x)

viva:
  first_slope:
    ask: Why is the slope taken at the very start?
    answer: The disc is then at room temperature and loses nothing, so all the radiation goes into warming it.
  small_disc:
    ask: Why is the disc small, thin, blackened and made of copper?
    answer: It then absorbs nearly everything, warms quickly and evenly, and does not disturb the hemisphere.
  hemisphere_above:
    ask: Why is the hot hemisphere above the disc, and not below it?
    answer: The warm air stays at the top, so convection carries little heat to the disc.
  heat_gained:
    ask: At what rate was the disc gaining heat at the start?
    answer: m·c_p·dT/dt, which is {mass * cp * dTdt in W}.
  hotter:
    ask: If the hemisphere were a tenth hotter than your {Ts}, how fast would the disc warm?
    answer: >-
      The rate goes as T_s⁴ − T_d⁴, so {dTdt * ((1.1 * Ts)^4 - Td^4) / (Ts^4 - Td^4) in K/s} in place of {dTdt}.
  far_from_true:
    remark: handbook
    ask: Your σ is {sigma}. What is the true value, and what explains the gap?
    answer: >-
      5.67×10⁻⁸ W/(m²·K⁴). A closed hemisphere radiates like a black body, and with ε = 1 their readings give
      {sigma * emissivity in W/(m²·K⁴)}.
