format: 1
experiment: shell_and_tube

steps:
  m: {tolerance: 2%}
  m_h: {tolerance: 2%}
  m_c: {tolerance: 2%}
  C_h: {tolerance: 2%}
  C_c: {tolerance: 2%}
  C_min: {tolerance: 2%}
  Qh: {points: 1, tolerance: 2%}
  Qc: {points: 1, tolerance: 2%}
  Q: {points: 0.5, tolerance: 2%}
  LMTD: {points: 2, tolerance: 1%}
  F: {points: 2}
  Ui: {points: 2, tolerance: 2%}
  Uo: {points: 1.5, tolerance: 2%}
  Qmax: {tolerance: 2%}
  effectiveness: {tolerance: 2%}
  NTU: {tolerance: 2%}
  Re: {tolerance: 3%}

manual:
  graph: {label: graph of U against flow, points: 0}
