"""A lecturer's own experiment, from another subject, that no Python knows about."""

from rubrics import load_course

VENTURI = """
format: 1
id: venturi
title: Discharge through a venturi meter
aim: Find the coefficient of discharge of a venturi meter.
names: [venturi]
rig:
  d1: {value: 40 mm, unit: mm, label: inlet diameter, shape: diameter}
  d2: {value: 20 mm, unit: mm, label: throat diameter, shape: diameter}
readings:
  head: {label: head difference, symbol: H, unit: cm, resolution: 1 mm}
  flow: {like: water_flow, symbol: Flow}
steps:
  g: {like: gravity}
  A1: {label: inlet area, unit: m², formula: pi * d1^2 / 4}
  A2: {label: throat area, unit: m², formula: pi * d2^2 / 4}
  Qt:
    label: ideal discharge
    symbol: Q_t
    unit: L/min
    formula: A1 * A2 * sqrt(2 * g * head) / sqrt(A1^2 - A2^2)
    asked: true
  Cd: {label: discharge coefficient, symbol: C_d, formula: flow / Qt, asked: true, final: true, average: true}
plots:
  rating:
    title: Flow against head
    x: {label: Head, unit: cm}
    y: {label: Flow, unit: L/min}
    lines:
      - {label: measured, x: head, y: flow}
      - {label: ideal, style: joined, x: head, y: Qt}
"""
# A₂ = 3.1416 cm² and √(1 − ½⁴) = 0.96825, so 20 cm gives 38.56 L/min, and 45 cm gives 1.5 times that.
TRIALS = [
    {"head": 20, "flow": 37, "Qt": 38.56, "Cd": 0.9595},
    {"head": 45, "flow": 56, "Qt": 57.85, "Cd": 0.9681},
]


def course_with(folder, **files):
    for name, text in files.items():
        (folder / f"{name}.yaml").write_text(text, encoding="utf-8")
    return load_course(folder)
