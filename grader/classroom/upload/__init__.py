"""What goes back to the platform.

`columns` finds the assignment in its gradebook, `plan` decides whose marks may go, `feedback` names the files
that it takes back, and `exporting` writes them all.
"""
