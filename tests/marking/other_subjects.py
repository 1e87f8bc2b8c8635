"""Small experiments from other subjects, as a lecturer would declare them."""

from grader.marking.files import mark_file
from grader.reports.blank import blank_workbook
from grader.reports.form import Filled
from rubrics import load_course
from tests.marking.sheets import Marked
from tests.reports.own_course import course_with

WIRE = """
id: wire
title: Resistivity of a wire
names: [resistivity]
rig:
  d: {value: 0.4 mm, unit: mm, label: diameter of the wire, shape: diameter}
  L: {value: 1 m, unit: m, label: length of the wire}
readings:
  V: {label: voltmeter reading, unit: V, resolution: 0.01 V}
  I: {label: ammeter reading, unit: A, resolution: 0.01 A}
steps:
  P: {label: power, unit: W, formula: V * I, asked: true, average: true}
  R: {label: resistance, unit: Ω, formula: V / I, asked: true, average: true}
  A: {label: area of cross-section, unit: mm², formula: pi * d^2 / 4, asked: true}
  rho: {label: resistivity, symbol: ρ, unit: Ω·m, formula: R * A / L, asked: true, final: true, average: true}
"""
TITRATION = """
id: titration
title: Titration of an alkali
names: [titration]
rig:
  N1: {value: 0.1 1/L, unit: 1/L, label: normality of the acid}
  V2: {value: 20 mL, unit: mL, label: volume of alkali}
  E: {value: 40 g, unit: g, label: equivalent weight}
readings:
  initial: {label: initial burette reading, unit: mL}
  final: {label: final burette reading, unit: mL}
steps:
  V1: {label: volume of acid used, unit: mL, formula: final - initial, asked: true}
  N2: {label: normality of the alkali, unit: 1/L, formula: N1 * V1 / V2, asked: true, once: true}
  S: {label: strength, unit: g/L, formula: N2 * E, asked: true, final: true, once: true}
"""


def on_the_blank_sheet(folder, declaration, trials, averages=None):
    """The marking of the blank workbook, filled in with `trials`: for each quantity, its row."""
    course = course_with(folder, experiment=declaration)
    (name,) = course.rubrics.keys() - load_course().rubrics.keys()
    count = max(map(len, trials.values()))
    columns = [{key: row[n] for key, row in trials.items() if n < len(row)} for n in range(count)]
    data = blank_workbook(course, filled={name: Filled(trials=columns, averages=averages or {})})
    return Marked(mark_file(data, "student-001.xlsx", course))
