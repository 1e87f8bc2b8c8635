format: 1
id: lumped_cooling
title: Cooling of a lumped body
aim: Find the heat transfer coefficient of a small brass sphere from how it cools in air.
names: [lumped body, lumped capacitance, transient cooling]

rig:
  D: {value: 25 mm, unit: mm, label: diameter of the sphere, shape: diameter}
  rho: {value: 8500 kg/m³, unit: kg/m³, symbol: ρ, label: density of brass}
  cp: {value: 380 J/(kg·K), unit: J/(kg·K), symbol: c_p, label: specific heat of brass}
  k: {value: 110 W/(m·K), unit: W/(m·K), label: conductivity of brass}

readings:
  Ta: {like: temperature, symbol: T_a, label: air temperature, names: [ambient temperature]}
  time: {like: time}
  T: {like: thermocouple, label: sphere temperature, series: true}

times: 0, 60, ..., 600 s

steps:
  Lc: {label: characteristic length, symbol: L_c, unit: mm, formula: D / 6, asked: true}
  log_excess:
    label: logarithm of the excess temperature ratio
    symbol: ln θ
    formula: ln((T - Ta) / (first(T) - Ta))
    series: true
    tolerance: 1% or ± 0.005
  tau:
    label: time constant
    symbol: τ
    unit: s
    formula: -1 / slope(log_excess, time)
    methods:
      end_points: {label: using the first and last readings, formula: "-1 / chord(log_excess, time)"}
    tolerance: 5%
    estimate: true
    asked: true
  h:
    label: heat transfer coefficient
    unit: W/(m²·K)
    formula: rho * cp * Lc / tau
    asked: true
    final: true
    handbook: {material: free convection in air, low: 2 W/(m²·K), high: 25 W/(m²·K)}
  Bi: {label: Biot number, formula: h * Lc / k, asked: true}

remarks:
  not_lumped: {when: Bi > 0.1, say: "Bi is above 0.1, so the sphere is not at one temperature throughout."}

plots:
  cooling:
    title: Temperature against time
    x: {label: Time, unit: s}
    y: {label: Temperature, unit: °C}
    lines:
      - {label: measured, x: time, y: T}
      - {label: lumped model, style: curve, x: time, y: Ta + (first(T) - Ta) * exp(-x / tau)}
