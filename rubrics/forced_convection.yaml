format: 1
experiment: forced_convection
given: [Q]

steps:
  t_bm: {points: 0.5, tolerance: 0.3 K}
  ts: {points: 0.5, tolerance: 0.3 K}
  h_a: {points: 0.5, tolerance: 12%}
  Qa: {tolerance: 6%}
  velocity: {tolerance: 6%}
  m_a: {tolerance: 7%}
  Q: {points: 1.5, tolerance: 7%}
  h_exp: {points: 2.5, average_points: 0.5, tolerance: 7%}
  Re: {tolerance: 8%}
  Nu: {tolerance: 7%}
  h_emp: {points: 2.5, average_points: 0.5, tolerance: 8%}
  difference: {points: 1, tolerance: 1% or 0.3 points}
