"""Which experiment a sheet holds, and which quantities each field may be, with a score for each."""
