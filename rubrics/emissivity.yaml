format: 1
experiment: emissivity
given: [Qg, Qb]

steps:
  tg: {points: 0.5, tolerance: 0.3 K}
  tb: {points: 0.5, tolerance: 0.3 K}
  Qg: {points: 0.75, tolerance: 1%}
  Qb: {points: 0.75, tolerance: 1%}
  Tg: {points: 0.5, tolerance: 0.3 K}
  Tb: {points: 0.5, tolerance: 0.3 K}
  Tc: {points: 0.5, tolerance: 0.3 K}
  epsilon: {points: 5, average_points: 1, tolerance: 1%}
