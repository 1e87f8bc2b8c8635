format: 1
id: short_tube
extends: forced_convection
title: Forced convection in the short tube
names: [short tube]

rig:
  L: {value: 0.25 m}

readings:
  t5..t6: null

steps:
  Nu:
    formula: 0.036 * Re^0.8 * Pr^(1/3) * (d / L)^0.055
