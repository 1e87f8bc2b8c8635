"""The one ledger of marks. Every page and file shows it, and none works a mark out for itself.

It is made from the automatic results, overrides.csv and the roster, and it writes nothing.

    sources     the automatic results, the course and the roster
    register    whose each hand-in is
    addressing  which hand-ins each row of overrides.csv is about
    decisions   those rows -> what a person has decided about each step, trial or experiment
    rows        both of those for the whole file, and a `Change` -> the file's new rows
    personal    the rows about one student: a paper record, an absence, an exemption, a member's own mark
    lateness    how late a hand-in is, and the penalty
    ticks       the criteria that are ticked for an item -> its points and comment
    applying    a result and its decisions -> the final result
    comparing   what shows only across the class: a missing experiment, or a rig that nobody else has
    entries     a hand-in with its final marks, and why it is held
    accounts    a student's hand-ins -> the one that counts for each experiment
    book        `Ledger`, which puts these together
"""
