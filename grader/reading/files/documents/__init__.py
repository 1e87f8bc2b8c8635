"""Typed reports, in Word or PDF, as the same grid that a spreadsheet gives."""
