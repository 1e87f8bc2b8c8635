format: 1
id: transient_lumped
title: Transient conduction in a lumped body
aim: Find the heat transfer coefficient at a body's surface from how it warms or cools, and check its Biot number.
names: [lumped body, lumped capacitance, lumped heat capacity, lumped system, lumped analysis, lumped parameter,
  transient conduction, transient heat conduction, unsteady state heat transfer, unsteady state conduction]

rig:
  R: {value: 36.8 mm, unit: mm, label: radius of the body, shape: radius, names: [radius, half thickness, r_0, r]}
  L: {value: 151.7 mm, unit: mm, label: length of the cylinder, names: [length, height]}
  k: {value: 50.2 W/(m·K), unit: W/(m·K), label: thermal conductivity of the body, names: [conductivity]}
  rho: {value: 7900 kg/m³, unit: kg/m³, symbol: ρ, label: density of the body, names: [density]}
  cp: {value: 490 J/(kg·K), unit: J/(kg·K), symbol: c_p, label: specific heat of the body, names: [specific heat, c]}

# For a slab, R is half the thickness.
options:
  shape:
    label: shape of the body
    names: [shape, geometry, specimen]
    choices: {cylinder: {}, sphere: {}, slab: {}}
    default: cylinder

readings:
  T_inf:
    like: thermocouple
    symbol: T_∞
    label: fluid temperature
    names: [bath temperature, ambient temperature, air temperature, T_a, T_f, T_b]
  T_i: {like: thermocouple, symbol: T_i, label: initial temperature, names: [T_init, T_initial], optional: true}
  time: {like: time}
  T: {like: thermocouple, label: centre temperature, names: [temperature, body temperature, T_c, T_0], series: true}

times: 0, 300, ..., 3600 s

steps:
  T_start:
    label: starting point of the curve
    unit: °C
    formula: T_i
    methods:
      first_reading: {label: starting from the first reading, formula: first(T)}
  theta:
    label: temperature ratio
    symbol: θ
    names: [dimensionless temperature, excess temperature ratio]
    formula: (T - T_inf) / (T_start - T_inf)
    series: true
    tolerance: 1% or ± 0.005
    asked: true
  # Within 2 K of the fluid, a tenth of a degree decides the logarithm.
  ln_theta:
    label: logarithm of the ratio
    symbol: ln θ
    formula: ln(above(theta, abs(T - T_inf), 2))
    series: true
    tolerance: 1% or ± 0.02
  b:
    label: decay constant
    names: [slope, gradient, 1/τ]
    unit: 1/s
    formula: -slope(ln_theta, time)
    methods:
      end_points: {label: using the first and last readings, formula: "-chord(ln_theta, time)"}
      each_reading:
        label: taking it from one reading, or the mean of several
        # Until ln θ has fallen by 0.1, one reading could give any number.
        formula: min(-ln_theta / above(time, -ln_theta, 0.1))
        to: max(-ln_theta / above(time, -ln_theta, 0.1))
    tolerance: 10%
    either_sign: true
    estimate: true
  tau: {label: time constant, symbol: τ, unit: s, formula: 1 / abs(b)}
  Lc:
    label: characteristic length
    symbol: L_c
    names: [V/A]
    unit: mm
    formula: R / 2
    methods:
      with_ends: {label: counting the cylinder's ends in its area, formula: R * L / (2 * (R + L))}
      sphere: {label: treating the body as a sphere, when: {shape: sphere}, formula: R / 3}
      slab: {label: treating the body as a slab, when: {shape: slab}, formula: R}
  h:
    label: heat transfer coefficient
    unit: W/(m²·K)
    formula: abs(b) * rho * cp * Lc
    tolerance: 2%
    asked: true
    final: true
  Bi:
    label: Biot number
    formula: h * Lc / k
    methods:
      radius: {label: using the radius where a lumped body's Biot number needs V/A, formula: h * R / k, accepted: false}
    tolerance: 2%
    asked: true
  T_model:
    label: theoretical temperature
    symbol: T_th
    unit: °C
    formula: T_inf + (T_start - T_inf) * exp(-abs(b) * (time - first(time)))
    series: true
    tolerance: 1 K

remarks:
  not_lumped:
    when: Bi > 0.1
    say: Bi is above 0.1, so the body is not at one temperature throughout, and lumping it gives too low an h.

plots:
  history:
    title: Temperature against time
    x: {label: Time, unit: s}
    y: {label: Temperature, unit: °C}
    lines:
      - {label: measured, x: time, y: T}
      - {label: lumped model, style: curve, x: time, y: T_inf + (T_start - T_inf) * exp(-abs(b) * (x - first(time)))}
  logarithm:
    title: ln θ against time
    x: {label: Time, unit: s}
    y: {label: ln θ}
    lines:
      - {label: measured, x: time, y: ln_theta}

viva:
  biot:
    ask: What does the Biot number compare, and why must it be small here?
    answer: >-
      The resistance inside the body with that at its surface. Only if it is small is the body at one temperature.
  straight_line:
    ask: Why is ln θ against time a straight line, and what would bend it?
    answer: The heat flow is proportional to the difference left. An h that changes with temperature bends it.
  thermometer:
    ask: Why is a thermocouple's bead made small?
    answer: Its time constant, ρc_p(V/A)/h, falls with its size, so it follows changes quickly.
  half_way:
    ask: Your h is {h}. How long does the body take to get half way to the fluid's temperature?
    answer: ln 2 times the time constant of {tau}, which is {ln(2) * tau in s}.
  larger:
    ask: Your Biot number is {Bi}. What would it be for a body twice the size, with the same h?
    answer: Twice as much, {2 * Bi}. The time constant would double too.
  not_lumped:
    remark: not_lumped
    ask: Was it fair to lump this body?
    answer: No. Bi is {Bi}, above 0.1, so the centre lags behind the surface. A Heisler chart is needed.
