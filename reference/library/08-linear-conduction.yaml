format: 1
id: linear_conduction
title: Linear conduction and contact resistance
aim: Find the conductivity of a sample between two brass bars, and the resistance of the joints on either side of it.
names: [linear conduction, linear heat conduction, thermal contact resistance]

rig:
  d: {value: 25 mm, unit: mm, label: diameter of the bars, shape: diameter, names: [diameter, D]}
  dx: {value: 15 mm, unit: mm, symbol: Δx, label: distance between thermocouples, names: [thermocouple spacing, spacing]}
  to_joint: {value: 7.5 mm, unit: mm, symbol: x_j, label: distance from a joint to the next thermocouple}
  k_brass: {value: 121 W/(m·K), unit: W/(m·K), label: conductivity of the brass bars, names: [k_b]}

readings:
  V: {like: voltage, resolution: 0.1 V, usual: [1 V, 300 V]}
  I: {like: current}
  T1..T8: {like: thermocouple}

groups:
  hot: {members: T1..T3, label: hot bar, names: [heated section, hot section]}
  sample: {members: T4..T5, label: sample, names: [middle section, intermediate section]}
  cold: {members: T6..T8, label: cold bar, names: [cooled section, cold section]}

steps:
  Q: {like: heat_input, formula: V * I, asked: true}
  A: {label: cross-section of the bars, names: [area, cross-sectional area, A_c], unit: m², formula: pi * d^2 / 4}
  slope_hot:
    label: gradient in the hot bar
    symbol: G_h
    names: [hot slope, hot gradient, dT/dx hot]
    unit: K/m
    formula: slope(hot, spaced(dx, hot))
    either_sign: true
    estimate: true
    asked: true
  slope_sample:
    label: gradient in the middle section
    symbol: G_s
    names: [sample slope, sample gradient, middle slope, dT/dx sample]
    unit: K/m
    formula: slope(sample, spaced(dx, sample))
    methods:
      across_the_joints:
        label: drawing one line through all the points, across the joints
        formula: slope([hot, sample, cold], spaced(dx, [hot, sample, cold]))
        accepted: false
      bars_as_faces:
        label: taking the bars' nearest thermocouples for the sample's faces
        formula: (first(cold) - last(hot)) / (last(spaced(dx, sample)) + 2 * to_joint)
        accepted: false
    either_sign: true
    estimate: true
    asked: true
  slope_cold:
    label: gradient in the cold bar
    symbol: G_c
    names: [cold slope, cold gradient, dT/dx cold]
    unit: K/m
    formula: slope(cold, spaced(dx, cold))
    either_sign: true
    estimate: true
    asked: true
  k_hot: {label: measured conductivity of the hot bar, symbol: k_h, unit: W/(m·K), formula: Q / (A * abs(slope_hot))}
  k_cold: {label: measured conductivity of the cold bar, symbol: k_c, unit: W/(m·K), formula: Q / (A * abs(slope_cold))}
  k:
    like: conductivity
    names: [conductivity of the sample, k_s, k_sample]
    formula: Q / (A * abs(slope_sample))
    methods:
      from_the_bar:
        label: comparing its gradient with the hot bar's
        formula: k_brass * abs(slope_hot) / abs(slope_sample)
    asked: true
    final: true
  Q_hot: {label: heat through the hot bar, symbol: Q_h, unit: W, formula: k_brass * A * abs(slope_hot), asked: true}
  Q_sample:
    label: heat through the middle section
    symbol: Q_s
    names: [Q_sample]
    unit: W
    formula: k * A * abs(slope_sample)
    methods:
      brass: {label: taking the sample to be brass too, formula: k_brass * A * abs(slope_sample)}
  Q_cold: {label: heat through the cold bar, symbol: Q_c, unit: W, formula: k_brass * A * abs(slope_cold), asked: true}
  # Each line is carried on from the middle of its points to the joint.
  T_hot_face:
    label: face temperature of the hot bar
    symbol: T_hf
    unit: °C
    formula: mean(hot) - abs(slope_hot) * (mean(spaced(dx, hot)) + to_joint)
  T_sample_hot:
    label: hot face temperature of the middle section
    symbol: T_sh
    unit: °C
    formula: mean(sample) + abs(slope_sample) * (mean(spaced(dx, sample)) + to_joint)
  T_sample_cold:
    label: cold face temperature of the middle section
    symbol: T_sc
    unit: °C
    formula: mean(sample) - abs(slope_sample) * (mean(spaced(dx, sample)) + to_joint)
  T_cold_face:
    label: face temperature of the cold bar
    symbol: T_cf
    unit: °C
    formula: mean(cold) + abs(slope_cold) * (mean(spaced(dx, cold)) + to_joint)
  R_hot:
    label: contact resistance of the hot joint
    symbol: R_h
    names: [R_c1, R1, hot contact resistance]
    unit: m²·K/W
    formula: (T_hot_face - T_sample_hot) * A / Q
    methods:
      from_the_bar: {label: taking the heat through the hot bar, formula: (T_hot_face - T_sample_hot) * A / Q_hot}
    asked: true
    final: true
  R_cold:
    label: contact resistance of the cold joint
    symbol: R_c
    names: [R_c2, R2, cold contact resistance]
    unit: m²·K/W
    formula: (T_sample_cold - T_cold_face) * A / Q
    methods:
      from_the_bar: {label: taking the heat through the cold bar, formula: (T_sample_cold - T_cold_face) * A / Q_cold}
      from_the_hot_bar: {label: taking the heat through the hot bar, formula: (T_sample_cold - T_cold_face) * A / Q_hot}
    asked: true
    final: true
  U: {label: overall coefficient, unit: W/(m²·K), formula: Q / (A * (first(hot) - last(cold)))}

remarks:
  direction:
    when: not falling(hot, sample, cold)
    say: The temperature rises somewhere on the way from the heater. Check the thermocouple numbers.
  losses:
    when: Q_cold < 0.8 * Q
    say: Less than 80% of the heater's power reaches the cold bar, so a k that is worked out from VI is too high.

plots:
  profile:
    title: Temperature along the bars
    x: {label: Distance from the first thermocouple, unit: mm}
    y: {label: Temperature, unit: °C}
    lines:
      - {label: hot bar, style: joined, x: "spaced(dx, hot)", y: hot}
      - {label: sample, style: joined, x: "last(spaced(dx, hot)) + 2 * to_joint + spaced(dx, sample)", y: sample}
      - label: cold bar
        style: joined
        x: last(spaced(dx, hot)) + last(spaced(dx, sample)) + 4 * to_joint + spaced(dx, cold)
        y: cold

viva:
  jump:
    ask: Why does the temperature jump at each joint?
    answer: The faces touch only at their high spots, with air between, which is a resistance with no thickness.
  paste:
    ask: What would paste, or a tighter clamp, do to the graph?
    answer: Shrink the jumps. Paste replaces the air, and pressure flattens the high spots.
  steeper:
    ask: If the sample were stainless steel, how would its part of the graph look?
    answer: Much steeper than the brass, as the same heat crosses a far lower conductivity.
  equivalent:
    ask: Your hot joint has a resistance of {R_hot}. What length of brass has the same?
    answer: The resistance times the conductivity, {R_hot * k_brass in mm}.
  heat_lost:
    ask: You put in {Q}. Did it all reach the cold bar?
    answer: >-
      The gradients give {Q_hot} in the hot bar and {Q_cold} in the cold one. The rest leaves through the lagging.
  one_line:
    step: slope_sample, k
    slip: method
    ask: Why can you not draw one line through all eight points?
    answer: >-
      The jumps at the joints would count as part of the gradient. In the sample it is {abs(slope_sample) in K/m}.
