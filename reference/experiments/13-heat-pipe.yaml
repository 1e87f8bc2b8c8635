format: 1
id: heat_pipe
title: Demonstration of a heat pipe
aim: Compare how a heat pipe, a copper pipe and a mild steel pipe carry heat to a water bath.
names: [heat pipe, heatpipe]

rig:
  bath: {value: 1 L, unit: L, symbol: V_bath, label: volume of each water bath, names: [water bath capacity]}

readings:
  V: {like: voltage}
  I: {like: current}
  time: {like: time, unit: min}
  T1..T5: {like: thermocouple, series: true}
  bath_heat_pipe:
    {like: temperature, symbol: "T_bath,hp", label: heat pipe bath temperature, names: [water bath, water temperature, water, bath, beaker, tank, sink], series: true}
  T6..T10: {like: thermocouple, series: true}
  bath_copper:
    {like: temperature, symbol: "T_bath,Cu", label: copper pipe bath temperature, names: [water bath, water temperature, water, bath, beaker, tank, sink], series: true}
  T11..T15: {like: thermocouple, series: true}
  bath_steel:
    {like: temperature, symbol: "T_bath,MS", label: mild steel pipe bath temperature, names: [water bath, water temperature, water, bath, beaker, tank, sink], series: true}

times: 10, 20, ..., 60 min

groups:
  heat_pipe: {members: T1..T5, label: heat pipe, names: [HP]}
  copper: {members: T6..T10, label: copper pipe, names: [copper]}
  steel: {members: T11..T15, label: mild steel pipe, names: [mild steel, steel, MS pipe]}

# The manual asks for no calculation. These are marked if a sheet shows them.
steps:
  rho_water: {like: water_density}
  cp_water: {like: water_cp}
  Q: {like: heat_input, formula: V * I}
  drop_heat_pipe:
    label: temperature drop along the heat pipe
    symbol: ΔT_hp
    names: [heat pipe axial drop]
    unit: K
    difference: true
    formula: first(heat_pipe) - last(heat_pipe)
  rise_heat_pipe:
    label: bath temperature rise for the heat pipe
    symbol: "ΔT_bath,hp"
    unit: K
    difference: true
    formula: last(bath_heat_pipe) - first(bath_heat_pipe)
  Q_heat_pipe:
    label: heat delivered by the heat pipe
    symbol: Q_hp
    unit: W
    formula: rho_water * bath * cp_water * rise_heat_pipe / (last(time) - first(time))
    final: true
  drop_copper:
    label: temperature drop along the copper pipe
    symbol: ΔT_Cu
    names: [copper pipe axial drop]
    unit: K
    difference: true
    formula: first(copper) - last(copper)
  rise_copper:
    label: bath temperature rise for the copper pipe
    symbol: "ΔT_bath,Cu"
    unit: K
    difference: true
    formula: last(bath_copper) - first(bath_copper)
  Q_copper:
    label: heat delivered by the copper pipe
    symbol: Q_Cu
    unit: W
    formula: rho_water * bath * cp_water * rise_copper / (last(time) - first(time))
    final: true
  drop_steel:
    label: temperature drop along the mild steel pipe
    symbol: ΔT_MS
    names: [mild steel pipe axial drop]
    unit: K
    difference: true
    formula: first(steel) - last(steel)
  rise_steel:
    label: bath temperature rise for the mild steel pipe
    symbol: "ΔT_bath,MS"
    unit: K
    difference: true
    formula: last(bath_steel) - first(bath_steel)
  Q_steel:
    label: heat delivered by the mild steel pipe
    symbol: Q_MS
    unit: W
    formula: rho_water * bath * cp_water * rise_steel / (last(time) - first(time))
    final: true

remarks:
  steady:
    when: max(abs(latest_change(T1)), abs(latest_change(T6)), abs(latest_change(T11))) <= 1
    say: Steady state was reached. No pipe's hot end moved by more than 1 K between the last two readings.
  unsteady:
    when: max(abs(latest_change(T1)), abs(latest_change(T6)), abs(latest_change(T11))) > 1
    say: Steady state was not reached. A pipe's hot end moved by more than 1 K between the last two readings.
  ranking:
    rank: {heat pipe: Q_heat_pipe, copper: Q_copper, mild steel: Q_steel}
    say: "From most heat delivered to least: {ranking}."

plots:
  profile:
    title: Temperature along each pipe at the last reading
    x: {label: Thermocouple from the heated end}
    y: {label: Temperature, unit: °C}
    lines:
      - {label: heat pipe, style: joined, x: "[1, 2, 3, 4, 5]", y: heat_pipe}
      - {label: copper pipe, style: joined, x: "[1, 2, 3, 4, 5]", y: copper}
      - {label: mild steel pipe, style: joined, x: "[1, 2, 3, 4, 5]", y: steel}
  baths:
    title: Water baths against time
    x: {label: Time, unit: min}
    y: {label: Temperature, unit: °C}
    lines:
      - {label: heat pipe, style: joined, x: time, y: bath_heat_pipe}
      - {label: copper pipe, style: joined, x: time, y: bath_copper}
      - {label: mild steel pipe, style: joined, x: time, y: bath_steel}

viva:
  how_it_works:
    ask: How does a heat pipe carry heat with so small a drop in temperature?
    answer: >-
      Liquid boils at the hot end and condenses at the cold one, at one pressure and so nearly one temperature.
  wick:
    ask: What brings the liquid back to the hot end, and what if it cannot keep up?
    answer: >-
      Capillary action in the wick, helped by gravity. The hot end then dries out and its temperature shoots up.
  evacuated:
    ask: Why is the air pumped out before the pipe is sealed?
    answer: The liquid then boils at a low temperature, and no gas gathers to block the cold end.
  drops:
    ask: Which of your pipes is nearest to one temperature throughout, and why?
    answer: >-
      It should be the heat pipe. Their drops are {drop_heat_pipe} along it, {drop_copper} for copper and
      {drop_steel} for steel.
  heat_delivered:
    ask: How could you tell from your readings how much heat each pipe delivered?
    answer: >-
      From its bath, as mcΔT over the time. That is {Q_heat_pipe} for the heat pipe, {Q_copper} for copper and
      {Q_steel} for steel.
  unsteady:
    remark: unsteady
    ask: Had the pipes reached steady state when you stopped? How can you tell?
    answer: No. A hot end still moved by more than 1 K between the last two readings.
