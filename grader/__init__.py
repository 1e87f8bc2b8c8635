"""Grade heat transfer lab workbooks from each student's own readings."""
