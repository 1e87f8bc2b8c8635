"""The search for the one assignment of fields to quantities that fits the sheet best."""
