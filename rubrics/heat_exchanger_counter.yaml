format: 1
experiment: heat_exchanger_counter

steps:
  m: {tolerance: 2%}
  m_h: {tolerance: 2%}
  m_c: {tolerance: 2%}
  LMTD: {points: 3, tolerance: 1%}
  C_h: {tolerance: 2%}
  C_c: {tolerance: 2%}
  C_min: {tolerance: 2%}
  Qh: {tolerance: 2%}
  Qc: {tolerance: 2%}
  Q: {tolerance: 2%}
  Qmax: {tolerance: 2%}
  effectiveness: {points: 3, tolerance: 2%}
  Ui: {points: 2, tolerance: 2%}
  Uo: {points: 2, tolerance: 2%}
