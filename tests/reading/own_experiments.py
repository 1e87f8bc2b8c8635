"""Small experiments from other subjects, and a way to mark a sheet of one."""

from grader.marking.files import mark_submission
from tests.reading.test_reading import submission

FILES = {
    "fan": """
id: fan
title: Fan test
rig:
  A: {value: 0.01 m², unit: m², label: duct area}
readings:
  V: {like: voltage}
  I: {like: current}
  F: {label: flow rate, unit: m³/s}
steps:
  u: {label: velocity, unit: m/s, formula: F / A, asked: true}
  Q: {label: heat input, unit: W, formula: V * I, asked: true}
""",
    "beer": """
id: beer
title: Beer's law
readings:
  c: {label: concentration, unit: mol/L}
  A: {label: absorbance}
steps:
  T: {label: transmittance, formula: 10^(-A), asked: true}
  s: {label: slope of the graph, unit: L/mol, formula: "slope(A, c)", asked: true}
""",
    "equilibrium": """
id: equilibrium
title: Equilibrium of an ester
readings:
  T: {label: temperature, unit: K}
  a: {label: product concentration, unit: mol/L}
  b: {label: reactant concentration, unit: mol/L}
steps:
  K: {label: equilibrium constant, formula: a / b, asked: true}
  x: {label: abscissa, unit: 1/K, formula: 1 / T, asked: true}
  y: {label: ordinate, formula: log10(K), asked: true}
  z: {label: third column, unit: K², formula: T^2, asked: true}
""",
    "grating": """
id: grating
title: Diffraction grating
rig:
  d: {value: 2000 nm, unit: nm, label: grating spacing}
readings:
  n: {label: order}
  theta: {label: angle, symbol: θ, unit: °}
steps:
  rad: {label: angle in radians, symbol: θ_r, unit: rad, formula: theta, asked: true}
  s: {label: path ratio, formula: sin(rad), asked: true}
  lam: {label: wavelength, symbol: λ, unit: nm, formula: d * s / n, asked: true}
""",
    "incline": """
id: incline
title: Friction on an incline
readings:
  m: {label: mass, unit: kg}
  theta: {label: angle, symbol: θ, unit: °}
steps:
  g: {like: gravity}
  W: {label: weight, unit: N, formula: m * g, asked: true, tolerance: 0.1%}
  mu: {label: coefficient of friction, symbol: μ, formula: tan(theta), asked: true, tolerance: 0.1%}
""",
    "hot_wire": """
id: hot_wire
title: Hot wire anemometer
rig:
  c: {value: 2 m/s, unit: m/s, label: calibration factor}
  E0: {value: 1 V, unit: V, label: zero offset}
readings:
  x: {label: position, unit: mm}
  E: {label: bridge output, unit: V}
steps:
  w: {label: velocity, unit: m/s, formula: c * E / E0, asked: true}
""",
    "pendulum": """
id: pendulum
title: Simple pendulum
rig:
  r: {value: 1 cm, unit: cm, label: radius of the bob}
  N: {value: 20, label: number of oscillations}
readings:
  l: {label: length of the thread, unit: cm}
  t1: {label: time for 20 oscillations, unit: s}
steps:
  L: {label: effective length, unit: cm, formula: l + r, asked: true}
  T: {label: time period, unit: s, formula: t1 / N, asked: true}
  Tsq: {label: period squared, symbol: T², unit: s², formula: T^2, asked: true}
  s: {label: slope of the graph, unit: s²/m, formula: "slope(Tsq, L)", asked: true}
""",
    "tank": """
id: tank
title: Collecting tank
rig:
  d: {value: 0.2 m, unit: m, label: diameter of the tank}
readings:
  h: {label: gauge level, unit: cm}
  R: {label: rise of water, unit: cm}
  t: {label: time for the rise, unit: s}
steps:
  A: {label: plan area, unit: m², formula: pi * d^2 / 4, asked: true}
  Q: {label: discharge, unit: L/s, formula: A * R / t, asked: true}
""",
    "slab": """
id: slab
title: Conductivity of a slab
rig:
  A: {value: 0.01 m², unit: m², label: area}
  x: {value: 0.01 m, unit: m, label: thickness}
readings:
  V: {like: voltage}
  I: {like: current}
  dT: {label: temperature difference, unit: K, difference: true}
steps:
  Q: {label: heat input, unit: W, formula: V * I, asked: true}
  k: {label: conductivity, unit: W/(m·K), formula: Q * x / (A * dT), asked: true}
""",
    "notch": """
id: notch
title: Flow over a notch
rig:
  b: {value: 0.1 m, unit: m, label: width}
readings:
  H: {label: head, unit: m}
  Qa: {label: actual discharge, symbol: Q_a, unit: m³/s}
steps:
  g: {like: gravity}
  Q_t: {label: theoretical discharge, unit: m³/s, formula: 2/3 * b * sqrt(2*g*H) * H, asked: true}
  Cd: {label: coefficient of discharge, formula: Qa / Q_t, asked: true}
""",
}
RIGHT = ("graded", {})


def marked(text, course):
    return mark_submission(submission(text, course=course), "work.xlsx", course)


def outcome(text, course):
    """The file's status, and the steps that were not found correct."""
    result = marked(text, course)
    return result.status, {item.step: item.verdict for item in result.items() if item.verdict != "correct"}
