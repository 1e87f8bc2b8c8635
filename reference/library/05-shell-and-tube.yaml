format: 1
id: shell_and_tube
extends: heat_exchanger_counter
title: Shell and tube heat exchanger
aim: Find the overall heat transfer coefficient of an exchanger with one shell pass and two tube passes.
names: [shell and tube, shell & tube, shell tube]

# The hot water is in the tubes.
rig:
  Di: {value: 13 mm, label: inside diameter of a tube}
  Do: {value: 16 mm, label: outside diameter of a tube}
  L: {value: 0.5 m, label: length of a tube}
  N: {value: 24, label: number of tubes, names: [tubes, n, N_t]}
  passes: {value: 2, symbol: n_p, label: number of tube passes, names: [passes]}

readings:
  flow: {unit: L/h, optional: true}
  flow_hot: {unit: L/h, optional: false}
  flow_cold: {unit: L/h, optional: false}

steps:
  Qh: {asked: true}
  Qc: {asked: true}
  Q: {asked: true}
  effectiveness: {asked: false}
  P:
    label: temperature effectiveness
    formula: (Tco - Tci) / (Thi - Tci)
    methods:
      swapped: {label: taking it for the hot water, formula: (Thi - Tho) / (Thi - Tci), if_shown: true}
  R:
    label: capacity ratio
    formula: (Thi - Tho) / (Tco - Tci)
    methods:
      swapped: {label: taking it for the hot water, formula: (Tco - Tci) / (Thi - Tho), if_shown: true}
  S: {label: root term, formula: sqrt(R^2 + 1)}
  F:
    label: correction factor
    names: [LMTD correction factor, F_t, F_T]
    formula: >-
      1 if passes < 2 else
      S * (P / (1 - P) if equal(R, 1) else ln((1 - P) / (1 - P * R)) / (R - 1))
      / ln((2 - P * (R + 1 - S)) / (2 - P * (R + 1 + S)))
    requires:
      - that: passes < 2 or P < 2 / (R + 1 + S)
        otherwise: No exchanger with one shell pass can give these four temperatures, so there is no F.
    tolerance: ± 0.02
    estimate: true
    asked: true
  A_i:
    formula: N * pi * Di * L
    methods:
      one_tube: {label: taking the area of one tube, formula: pi * Di * L, accepted: false, kind: formula}
  A_o:
    formula: N * pi * Do * L
    methods:
      one_tube: {label: taking the area of one tube, formula: pi * Do * L, accepted: false, kind: formula}
  Ui:
    formula: Q / (A_i * F * LMTD)
    methods:
      uncorrected: {label: leaving out F, formula: Q / (A_i * LMTD), accepted: false, kind: formula}
    handbook: null
  Uo:
    formula: Q / (A_o * F * LMTD)
    methods:
      uncorrected: {label: leaving out F, formula: Q / (A_o * LMTD), accepted: false, kind: formula}
  NTU: {label: number of transfer units, formula: Ui * A_i / C_min}
  mu_hot: {label: viscosity of the hot water, symbol: μ_h, names: [viscosity, μ], unit: Pa·s, formula: water_viscosity((Thi + Tho) / 2)}
  Re:
    like: reynolds
    label: Reynolds number in a tube
    formula: 4 * m_h * passes / (N * pi * Di * mu_hot)
    methods:
      one_tube: {label: sending the whole flow through one tube, formula: 4 * m_h / (pi * Di * mu_hot), accepted: false}

remarks:
  heat_balance:
    say: The heat lost by the hot water and the heat gained by the cold differ by more than 25%. The run may not have been steady.
  steep:
    when: F < 0.75
    say: F is below 0.75, where a small error in a temperature moves it a long way. A designer would add a shell pass.

plots:
  streams: null
  coefficient:
    title: Overall coefficient against flow
    x: {label: Hot water flow rate, unit: L/h}
    y: {label: Overall coefficient, unit: W/(m²·K)}
    lines:
      - {label: on the inner area, x: flow_hot, y: Ui}
      - {label: on the outer area, x: flow_hot, y: Uo}

viva:
  most_heat:
    ask: You exchanged {Q}. What is the most heat that these two streams could exchange?
  outlets:
    ask: Why does this exchanger need a correction factor?
    answer: >-
      One tube pass runs with the shell's flow and one against it, so the mean difference is below counter flow's.
  why_better:
    ask: What are the baffles for?
    answer: They hold the tubes, and drive the shell's water across them, which raises its coefficient.
  without_f:
    ask: Your F is {F}. What would U_i come to if you left it out?
    answer: Too low by that factor, {Ui * F in W/(m²·K)} in place of {Ui}.
  ends:
    step: LMTD, dT1, dT2
    ask: Which temperatures do you pair for the LMTD here, and why?
    answer: >-
      As in counter flow, since F is defined on that. The differences are {dT1} and {dT2}, so the LMTD is {LMTD}.
