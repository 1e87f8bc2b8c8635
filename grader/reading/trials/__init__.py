"""Which trial each number belongs to, and the attempt that the trials make."""
