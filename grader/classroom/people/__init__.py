"""Who is in the class: `roster` reads the list, and `matching` finds each hand-in's student on it."""
