format: 1
experiment: pin_fin_natural

steps:
  ts: {points: 0.5, tolerance: 0.3 K}
  Gr: {points: 1.5, tolerance: 12%}
  Ra: {tolerance: 12%}
  Nu: {points: 1, tolerance: 5%}
  h: {points: 1, tolerance: 6%}
  m: {tolerance: 3%}
  mL: {tolerance: 3%}
  Qf: {points: 1.5, tolerance: 6%}
  eta: {points: 1.5, average_points: 0.5, tolerance: 2%}
  effectiveness: {points: 1, average_points: 0.5, tolerance: 2%}
  T1: {points: 0.25, tolerance: 0.8 K}
  T2: {points: 0.25, tolerance: 0.8 K}
  T3: {points: 0.25, tolerance: 0.8 K}
  T4: {points: 0.25, tolerance: 0.8 K}

manual:
  graph: {label: graph of temperature along the fin, points: 0}
