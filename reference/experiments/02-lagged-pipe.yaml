format: 1
id: lagged_pipe
title: Heat transfer through a lagged pipe
aim: Find the thermal conductivity of a pipe's glass wool lagging, and plot its temperature against radius.
names: [lagged pipe, glass wool]

rig:
  r1: {value: 28 mm, unit: mm, label: radius of the first thermocouples, shape: radius}
  r2: {value: 37.5 mm, unit: mm, label: radius of the second thermocouples, shape: radius}
  r3: {value: 53 mm, unit: mm, label: radius of the third thermocouples, shape: radius}
  # One heading in the manual calls this r7.
  r4: {value: 62.5 mm, unit: mm, label: radius of the fourth thermocouples, shape: radius, names: [r7]}
  # The manual gives no length.
  L: {value: 0.5 m, unit: m, label: length of the pipe, names: [length, l], assumed_within: [0.25 m, 2 m]}

readings:
  V: {like: voltage}
  I: {like: current}
  T1..T12: {like: thermocouple}

groups:
  at_r1: {members: T1..T3, label: at r₁, names: [r1, innermost], spread: 8 K}
  at_r2: {members: T4..T6, label: at r₂, names: [r2], spread: 8 K}
  at_r3: {members: T7..T9, label: at r₃, names: [r3], spread: 8 K}
  at_r4: {members: T10..T12, label: at r₄, names: [r4, r7, outermost], spread: 8 K}

steps:
  Q: {like: heat_input, formula: V * I, asked: true}
  TA: {label: mean temperature at r₁, symbol: T_A, unit: °C, formula: mean(at_r1), asked: true}
  TB: {label: mean temperature at r₂, symbol: T_B, unit: °C, formula: mean(at_r2), asked: true}
  TC: {label: mean temperature at r₃, symbol: T_C, unit: °C, formula: mean(at_r3), asked: true}
  TD: {label: mean temperature at r₄, symbol: T_D, unit: °C, formula: mean(at_r4), asked: true}
  dT: {like: temperature_drop, formula: TA - TD, names: [TA - TD]}
  R_th: {like: resistance, formula: dT / Q}
  k:
    like: conductivity
    names: [thermal conductivity of glass wool]
    formula: Q * ln(r4 / r1) / (2 * pi * L * dT)
    methods:
      from_resistance: {label: going through the thermal resistance, formula: ln(r4 / r1) / (2 * pi * L * R_th)}
      plane_wall:
        label: treating the lagging as a flat wall with its inner area
        formula: Q * (r4 - r1) / (2 * pi * r1 * L * dT)
        accepted: false
    asked: true
    final: true
    average: true
    handbook: {material: glass wool, low: 0.03 W/(m·K), high: 0.08 W/(m·K)}

remarks:
  direction:
    when: not falling(TA, TB, TC, TD)
    say: The temperature rises somewhere on the way out from the heater. Check the thermocouple numbers.

plots:
  profile:
    title: Temperature against radius
    x: {label: Radius, unit: mm}
    y: {label: Temperature, unit: °C}
    lines:
      - {label: measured, x: "[r1, r2, r3, r4]", y: "[TA, TB, TC, TD]"}
      - {label: logarithmic profile, style: curve, x: "[r1, r4]", y: TA - dT * ln(x / r1) / ln(r4 / r1)}

viva:
  curved_profile:
    ask: Why is temperature against radius a curve and not a straight line?
    answer: The same heat crosses a larger area further out, so the gradient falls as 1/r.
  critical_radius:
    ask: Can lagging a pipe ever make it lose more heat?
    answer: Yes, while its outer radius is below k/h. The added surface then outweighs the added resistance.
  end_losses:
    ask: Some heat leaves through the ends of the pipe. What does that do to your k?
    answer: It makes k too high, since the formula sends all of VI through the lagging.
  thicker:
    ask: If r₄ doubled and the temperatures stayed the same, what would Q be?
    answer: Q is proportional to 1/ln(r₄/r₁), so {Q * ln(r4 / r1) / ln(2 * r4 / r1) in W} in place of {Q}.
  halfway:
    ask: You have {TA} at r₁ and {TD} at r₄. Halfway between them, is it above or below their mean?
    answer: >-
      Below, as the profile is steepest near the pipe. It is
      {TA - dT * ln((r1 + r4) / (2 * r1)) / ln(r4 / r1) in °C}, against a mean of {(TA + TD) / 2 in °C}.
  far_from_handbook:
    remark: handbook
    ask: Your k is {k}. How does that compare with a handbook's, and why?
    answer: >-
      Their readings give {k}. End losses, damp or crushed lagging, and reading before steady state all raise k.
