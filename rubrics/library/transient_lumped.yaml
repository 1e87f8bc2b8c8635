format: 1
experiment: transient_lumped

steps:
  # A student who works from ln θ directly has no column of θ.
  theta: {points: 0}
  h: {points: 7}
  Bi: {points: 3}

manual:
  graphs: {label: graphs of temperature and of ln θ against time, points: 0}
  comment: {label: comment on whether the body may be lumped, points: 0}
