# Quantities that many experiments have. An experiment takes one with `like: voltage`.
id: shared

readings:
  voltage:
    label: heater voltage
    unit: V
    names: [voltage, voltmeter, voltmeter reading, volts, potential difference]
    resolution: 1 V
    usual: [5 V, 300 V]
  current:
    label: heater current
    unit: A
    names: [current, ammeter, ammeter reading, amps]
    resolution: 0.01 A
    usual: [0.02 A, 30 A]
  thermocouple:
    label: thermocouple {n}
    unit: °C
    resolution: 0.1 K
    usual: [0 °C, 400 °C]
  temperature:
    label: temperature
    unit: °C
    resolution: 0.1 K
    usual: [0 °C, 100 °C]
  water_flow:
    label: water flow rate
    unit: L/min
    resolution: 0.01 L/min
    usual: [0.02 L/min, 30 L/min]
  water_volume:
    label: volume of water collected
    unit: mL
    resolution: 10 mL
    usual: [20 mL, 20 L]
    optional: true
  water_mass:
    label: mass of water collected
    unit: kg
    resolution: 10 g
    usual: [20 g, 20 kg]
    optional: true
  collection_time:
    label: time to collect the water
    unit: s
    resolution: 0.5 s
    usual: [2 s, 900 s]
    optional: true
  manometer:
    label: manometer reading
    unit: mm
    names: [manometer, manometer difference, manometer head, deflection, h, H, Δh, h_m, h1 - h2, head,
            pressure drop, ΔP]
    resolution: 1 mm
    usual: [1 mm, 600 mm]
    limbs: true
  time:
    label: time
    symbol: t
    unit: s
    names: [elapsed time, τ]
    series: true

steps:
  heat_input:
    label: heat input
    unit: W
    names: [power, heater power, power input, heat supplied, electrical power, wattmeter, heat flow,
            heat transfer rate, P, W, Q_in, q, heat loss]
  conductivity:
    label: thermal conductivity
    unit: W/(m·K)
    names: [conductivity, coefficient of thermal conductivity, K, λ, k_exp]
  resistance:
    label: thermal resistance
    symbol: R_th
    unit: K/W
    names: [resistance, R]
  temperature_drop:
    label: temperature difference
    symbol: ΔT
    unit: K
    difference: true
    names: [temperature drop, dT, Δt]
  h_experimental:
    label: experimental heat transfer coefficient
    symbol: h_exp
    unit: W/(m²·K)
    names: [experimental average heat transfer coefficient, measured heat transfer coefficient,
            actual heat transfer coefficient, h_avg exp, h experimental, h_expt, h_act, h_pract, h_avg, h,
            α experimental]
  h_empirical:
    label: empirical heat transfer coefficient
    symbol: h_emp
    unit: W/(m²·K)
    names: [empirical average heat transfer coefficient, theoretical heat transfer coefficient,
            heat transfer coefficient from correlation, predicted heat transfer coefficient,
            h_avg emp, h empirical, h theoretical, h_th, h_theo, h_corr, α theoretical]
  air_head:
    label: head of air
    symbol: h_a
    unit: m
    names: [air head, equivalent air column, h_air, H_a]
  air_discharge:
    label: air discharge
    symbol: Q_a
    unit: m³/s
    names: [discharge, volume flow rate, volumetric flow rate of air, air flow rate, Q_air, q]
  air_velocity:
    label: air velocity
    symbol: V
    unit: m/s
    names: [velocity, air speed, v, u, U, V_a, vel]
  reynolds: {label: Reynolds number, names: [Re_d, N_Re]}
  nusselt: {label: Nusselt number, names: [theoretical Nusselt number, N_Nu, Nu_L, Nu_d]}

  gravity: {label: acceleration due to gravity, value: 9.81 m/s², unit: m/s², names: [gravity]}
  stefan_boltzmann:
    {label: Stefan-Boltzmann constant, symbol: σ, value: 5.667e-8 W/(m²·K⁴), unit: W/(m²·K⁴)}
  water_density:
    {label: density of water, symbol: ρ_w, value: 1000 kg/m³, unit: kg/m³, tolerance: 2.5%, names: [ρ]}
  water_cp:
    label: specific heat of water
    symbol: c_p
    value: 4186 J/(kg·K)
    unit: J/(kg·K)
    names: [specific heat, specific heat capacity, C_p, c_pw, c_w]

  latent_heat: {label: latent heat, symbol: h_fg, unit: kJ/kg, names: [enthalpy of vaporisation, λ]}
  vapour_density: {label: density of the vapour, symbol: ρ_v, unit: kg/m³, names: [vapour density, steam density, ρ_g]}

  # Handbooks differ by up to 3% in k and Pr, and reading the nearest row adds about 3% in ν.
  air_density:
    {label: density of air, symbol: ρ, unit: kg/m³, tolerance: 4%, estimate: true, names: [density, ρ_a, ρ_air]}
  air_cp:
    label: specific heat of air
    symbol: c_p
    unit: J/(kg·K)
    tolerance: 1.5%
    estimate: true
    names: [specific heat, C_p, c_pa]
  air_conductivity:
    label: thermal conductivity of air
    symbol: k_air
    unit: W/(m·K)
    tolerance: 5%
    estimate: true
    names: [k_a, k, K]
  air_viscosity:
    label: dynamic viscosity of air
    symbol: μ
    unit: Pa·s
    tolerance: 4%
    estimate: true
    names: [dynamic viscosity, viscosity, absolute viscosity]
  air_kinematic_viscosity:
    {label: kinematic viscosity of air, symbol: ν, unit: m²/s, tolerance: 6%, estimate: true, names: [kinematic viscosity, v, υ, nu]}
  air_prandtl: {label: Prandtl number, tolerance: 4%, estimate: true, names: [N_Pr]}
