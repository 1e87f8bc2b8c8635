format: 1
experiment: pin_fin

steps:
  ts: {points: 0.5, tolerance: 0.3 K}
  tm: {points: 0.5, tolerance: 0.3 K}
  h_a: {points: 0.5, tolerance: 12%}
  Qa: {tolerance: 6%}
  velocity: {tolerance: 6%}
  Re: {points: 0.75, tolerance: 8%}
  Nu: {points: 0.75, tolerance: 5%}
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
  graphs: {label: graphs of temperature along the fin and of Qf against Re, points: 0}
