"""One cell's text, taken apart into numbers, units, symbols and words."""
