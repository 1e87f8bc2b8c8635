format: 1
experiment: transient_one_term

steps:
  theta: {points: 2}
  Fo: {points: 2}
  # A student who fits one line has no column of Bi. A slip in it costs the points for h.
  Bi_t: {points: 0}
  h: {points: 6}

manual:
  graphs: {label: graphs of temperature and of ln θ against time, points: 0}
