format: 1
id: long_pipe
extends: lagged_pipe
title: Heat transfer through a lagged pipe, rig B
names: [lagged pipe rig B]
rig:
  L: {value: 900 mm}
