# Questions that every experiment has, for a student whose slip has no question of its own there.
viva:
  any_unit:
    slip: unit
    ask: Say the unit of each number that you put into this step. What unit comes out?
    answer: Everything has to be in SI before it goes in, and the unit that comes out has to be the result's.
  any_temperature_scale:
    slip: temperature_scale
    ask: When must a temperature be in kelvin, and when will °C do?
    answer: Kelvin wherever it is multiplied, divided or raised to a power. A difference is the same in both.
  any_radius_diameter:
    slip: radius_diameter
    ask: Sketch the part, and mark the size that this step needs. Is that what you put in?
    answer: They mixed up a radius and a diameter.
  any_log_base:
    slip: log_base
    ask: Where does the logarithm in this formula come from, and which one is it?
    answer: Integrating 1/x gives the natural logarithm, which is 2.303 times log₁₀. A spreadsheet calls it LN.
  any_formula:
    slip: formula, method, wrong_input, sign
    ask: Write down the formula for this step, and say what each symbol stands for. Is that what you worked out?
    answer: They should find where their working leaves the formula.
  any_unexplained:
    slip: unexplained
    ask: Work this step through aloud, starting from your readings.
    answer: They should reach the value that their readings give.
