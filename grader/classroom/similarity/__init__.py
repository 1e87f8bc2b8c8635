"""Finding readings that two students share. It informs a person, and never changes a mark.

`readings` lists a result's numbers, `chance` says how unlikely a coincidence is in this class,
`disguises` sees through light changes, `search` finds the pairs, and `sharing` leaves out lab partners.
"""
