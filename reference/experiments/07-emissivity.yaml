format: 1
id: emissivity
title: Emissivity of a grey plate
aim: Find the emissivity of a grey plate by comparing it with a black plate of the same size.
names: [emissivity measurement, emissivity, grey plate, gray plate]

rig:
  D: {value: 150 mm, unit: mm, label: diameter of each plate, shape: diameter, names: [diameter, d]}

readings:
  Vg: {like: voltage, symbol: V_g, label: grey plate voltage, names: [test plate voltage, V_t]}
  Ig: {like: current, symbol: I_g, label: grey plate current, names: [test plate current, I_t]}
  Vb: {like: voltage, symbol: V_b, label: black plate voltage}
  Ib: {like: current, symbol: I_b, label: black plate current}
  t1..t6: {like: thermocouple}
  t7: {like: thermocouple, label: chamber temperature, names: [ambient temperature, enclosure temperature, t_c, t_a]}

groups:
  grey: {members: t1..t3, label: grey plate, names: [gray plate, test plate], spread: 8 K}
  black: {members: t4..t6, label: black plate, spread: 8 K}
  chamber: {members: t7, label: chamber, names: [ambient, enclosure]}

steps:
  sigma: {like: stefan_boltzmann}
  tg:
    label: mean grey plate temperature
    symbol: t_g
    names: [grey plate surface temperature, test plate temperature, t_s]
    unit: °C
    formula: mean(grey)
    asked: true
  tb:
    label: mean black plate temperature
    symbol: t_b
    names: [black plate surface temperature]
    unit: °C
    formula: mean(black)
    asked: true
  Qg:
    label: heat input to the grey plate
    symbol: Q_g
    names: [grey plate power, test plate heat input, W_g, P_g, Q_t]
    unit: W
    formula: Vg * Ig
    asked: true
  Qb:
    label: heat input to the black plate
    symbol: Q_b
    names: [black plate power, W_b, P_b]
    unit: W
    formula: Vb * Ib
    asked: true
  # The manual's heading T_s is the grey plate.
  Tg: {label: grey plate temperature in kelvin, symbol: T_g, names: [T_s], unit: K, formula: kelvin(tg), asked: true}
  Tb: {label: black plate temperature in kelvin, symbol: T_b, unit: K, formula: kelvin(tb), asked: true}
  Tc:
    label: chamber temperature in kelvin
    symbol: T_c
    names: [ambient temperature in kelvin, enclosure temperature in kelvin, T_a]
    unit: K
    formula: kelvin(mean(chamber))
    asked: true
  A: {label: area of a plate, names: [area, A_s], unit: m², formula: pi * D^2 / 4}
  epsilon:
    label: emissivity
    symbol: ε_g
    names: [emissivity of grey plate, emissivity of grey surface, emissivity of test plate, ε, e, e_g, ε_t]
    formula: Qg / Qb * (Tb^4 - Tc^4) / (Tg^4 - Tc^4)
    methods:
      as_printed:
        label: following the manual's printed formula
        formula: (Tb^4 - Tc^4) / (Tg^4 - Tc^4)
        remark: >-
          The manual's printed formula leaves out Qg/Qb, which is right only if both plates get the same power.
          Following it costs nothing.
      one_face:
        label: taking the difference in power as radiation from one face
        formula: 1 - (Qb - Qg) / (sigma * A * (Tg^4 - Tc^4))
        to: 1 - (Qb - Qg) / (sigma * A * (Tb^4 - Tc^4))
      both_faces:
        label: taking the difference in power as radiation from both faces
        formula: 1 - (Qb - Qg) / (2 * sigma * A * (Tg^4 - Tc^4))
        to: 1 - (Qb - Qg) / (2 * sigma * A * (Tb^4 - Tc^4))
    asked: true
    final: true
    average: true

remarks:
  above_one:
    when: epsilon > 1
    say: >-
      These readings give an emissivity above 1, which no surface has. The plates may have been swapped,
      or not yet steady.
  direction:
    when: Tg <= Tc or Tb <= Tc
    say: A heated plate reads no hotter than the chamber. Check the thermocouple numbers.

viva:
  cooler_plate:
    ask: With the same power in each, which plate runs cooler, and why?
    answer: The black one. It radiates better, so it sheds the same heat at a lower temperature.
  grey_body:
    ask: What makes a surface grey, and what does Kirchhoff's law say about it?
    answer: Its emissivity is the same at every wavelength. Its absorptivity then equals its emissivity.
  same_plates:
    ask: Why are the two plates the same size, and in the same enclosure?
    answer: So that at equal temperatures they lose the same heat by convection, and differ only in radiation.
  black_radiation:
    ask: Your black plate is at {Tb} and takes {Qb}. How much of that does one face radiate?
    answer: >-
      σA(T_b⁴ − T_c⁴) is {sigma * A * (Tb^4 - Tc^4) in W}. The rest goes by convection, and from the other face.
  hotter:
    ask: Your black plate is at {Tb}. At twice that, how much more would it emit?
    answer: Sixteen times as much, {16 * sigma * Tb^4 in W/m²} in place of {sigma * Tb^4 in W/m²}.
  above_one:
    when: epsilon > 1
    ask: Your ε is {epsilon}. What would that mean?
    answer: >-
      A surface that emits more than a black body, which none does. Their readings give {epsilon}. If that is
      above 1 too, the plates were swapped or not steady.
