format: 1
id: transient_one_term
title: Transient conduction by the Heisler chart
aim: Find the heat transfer coefficient at a body's surface from how its centre warms or cools, by a chart or one term.
names: [Heisler chart, Heisler charts, Heisler, one term approximation, one term solution, transient conduction,
  transient heat conduction, unsteady state heat transfer, unsteady state conduction]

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

times: 0, 30, ..., 300 s

steps:
  alpha: {label: thermal diffusivity, symbol: α, names: [diffusivity], unit: m²/s, formula: k / (rho * cp), tolerance: 2%}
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
  Fo:
    label: Fourier number
    names: [τ]
    formula: alpha * time / R^2
    series: true
    tolerance: 2% or ± 0.005
    asked: true
  # One term of the series is enough once Fo is above 0.2.
  late_theta:
    label: ratio once one term is enough
    symbol: θ_late
    formula: above(above(theta, abs(T - T_inf), 2), Fo, 0.2)
    series: true
  zeta:
    label: first eigenvalue
    symbol: ζ
    names: [λ_1, ζ_1]
    formula: root(2 * J1(x) / (x * (J0(x)^2 + J1(x)^2)) * exp(-x^2 * Fo) - late_theta, 0.001, 2.4048)
    methods:
      sphere:
        label: treating the body as a sphere
        when: {shape: sphere}
        formula: root(4 * (sin(x) - x * cos(x)) / (2 * x - sin(2 * x)) * exp(-x^2 * Fo) - late_theta, 0.01, 3.1415)
      slab:
        label: treating the body as a slab
        when: {shape: slab}
        formula: root(4 * sin(x) / (2 * x + sin(2 * x)) * exp(-x^2 * Fo) - late_theta, 0.001, 1.5707)
    series: true
    tolerance: 7%
  Bi_t:
    label: Biot number
    symbol: Bi
    formula: zeta * J1(zeta) / J0(zeta)
    methods:
      sphere: {label: treating the body as a sphere, when: {shape: sphere}, formula: 1 - zeta / tan(zeta)}
      slab: {label: treating the body as a slab, when: {shape: slab}, formula: zeta * tan(zeta)}
    series: true
    tolerance: 15%
    asked: true
  inverse_Bi: {label: inverse Biot number, symbol: 1/Bi, formula: 1 / Bi_t, series: true, tolerance: 15%}
  h_t: {label: heat transfer coefficient, symbol: h, unit: W/(m²·K), formula: Bi_t * k / R, series: true, tolerance: 15%}
  zeta_fit:
    label: eigenvalue from the slope
    symbol: ζ_fit
    formula: sqrt(-slope(ln(late_theta), Fo))
    tolerance: 5%
  Bi_fit:
    label: Biot number from the slope
    formula: zeta_fit * J1(zeta_fit) / J0(zeta_fit)
    methods:
      sphere: {label: treating the body as a sphere, when: {shape: sphere}, formula: 1 - zeta_fit / tan(zeta_fit)}
      slab: {label: treating the body as a slab, when: {shape: slab}, formula: zeta_fit * tan(zeta_fit)}
    tolerance: 15%
  Bi:
    label: mean Biot number
    names: [Biot number]
    formula: mean(Bi_t)
    methods:
      one_fit: {label: fitting one line to ln θ against Fo, formula: Bi_fit}
      one_reading: {label: taking one reading, formula: min(Bi_t), to: max(Bi_t)}
      inverse: {label: taking the chart's 1/Bi for Bi, formula: mean(1 / Bi_t), accepted: false}
    tolerance: 15%
    estimate: true
  h:
    label: mean heat transfer coefficient
    names: [heat transfer coefficient, h_avg]
    unit: W/(m²·K)
    formula: Bi * k / R
    methods:
      mean_of_each: {label: averaging the coefficients at each time, formula: mean(h_t)}
      volume_over_area:
        label: using a cylinder's V/A where the chart's Biot number has the radius
        formula: Bi * k / (R / 2)
        accepted: false
      lumped:
        label: lumping a cylinder whose centre lags behind its surface
        formula: -slope(ln_theta, time) * rho * cp * R / 2
        accepted: false
    tolerance: 3%
    asked: true
    final: true

remarks:
  not_lumped:
    when: Bi > 0.3
    say: The centre of this body lags behind its surface, so treating it as lumped would give too low an h.
  nearly_lumped:
    when: Bi < 0.1
    say: Bi is below 0.1, so the body is at nearly one temperature, and lumping it would have done.

plots:
  history:
    title: Temperature against time
    x: {label: Time, unit: s}
    y: {label: Temperature, unit: °C}
    lines:
      - {label: measured, x: time, y: T}
      - label: one term
        style: curve
        x: above(time, Fo, 0.2)
        y: T_inf + (T_start - T_inf) * exp(fitted(ln(late_theta), time, x))
  logarithm:
    title: ln θ against time
    x: {label: Time, unit: s}
    y: {label: ln θ}
    lines:
      - {label: measured, x: time, y: ln_theta}

viva:
  fourier:
    ask: What does the Fourier number measure, and why must it be above 0.2?
    answer: Time, against the time that heat needs to diffuse to the centre. By 0.2 the later terms have died away.
  lag:
    ask: Why does the centre hardly change at first?
    answer: Heat has to diffuse in from the surface, which takes a time of the order of R²/α.
  stirring:
    ask: Could harder stirring make the centre respond as fast as you liked?
    answer: >-
      No. At a large Biot number the surface is at the fluid's temperature, and conduction alone sets the rate.
  how_soon:
    ask: How soon after the start could you use the chart for this body?
    answer: At Fo = 0.2, which is {0.2 * R^2 / alpha in s}. A body twice the size needs four times as long.
  could_lump:
    ask: Your h is {h}. Could you have treated the body as lumped?
    answer: Only if h(V/A)/k is below 0.1. Their hR/k is {Bi}, and V/A is R/2 for a cylinder and R/3 for a sphere.
