format: 1
id: condensation_drop
extends: condensation_film
title: Drop-wise condensation
aim: Find the heat transfer coefficient of steam condensing in drops on a cooled, plated tube.
names: [dropwise condensation, drop condensation, dropwise, drop wise, condensation,
  condensation apparatus, condensation of steam]
tags: [drop]

steps:
  h_exp:
    handbook: {material: steam condensing in drops, low: 15000 W/(m²·K), high: 300000 W/(m²·K)}
  # What a film would give, for comparison.
  h_theory: {asked: false, final: false}

remarks:
  no_theory:
    say: The formula for a film does not predict the coefficient for drops, which is usually several times higher.

viva:
  what_resists:
    ask: Why do drops give a higher coefficient than a film?
    answer: They roll off and leave bare metal, so most of the surface has no liquid to conduct through.
  in_industry:
    ask: Why are condensers designed for a film, if drops are so much better?
    answer: The coating wears off or fouls, and the surface goes back to a film.
  longer:
    ask: Your h is {h_exp}. What would a film give on the same tube?
    answer: About {h_theory}, by the formula for a film. Theirs is {h_exp / h_theory} times that.
