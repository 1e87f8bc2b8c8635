"""What is right: the experiments, their formulas and units, and the engine that works them through.

`solve` and `DeclarationError` are public. The modules are not, and may change.
"""

from reference.errors import DeclarationError
from reference.solving import solve

__all__ = ["DeclarationError", "solve"]
