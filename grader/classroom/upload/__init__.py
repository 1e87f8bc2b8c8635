"""What goes back to the platform.

`columns` finds the assignment in its gradebook, `plan` lists whose marks the ledger lets go, `feedback` names
the files that it takes back, `zips` packs those, and `exporting` writes it all.
"""
