"""A class's work, from the platform's download to the files that go back.

    intake/      folders and zips -> hand-ins, each with the student that its platform names
    batch        `grade`: hand-ins -> marks, in worker processes
    decisions    the roster and overrides.csv -> final marks
    publishing   final marks -> results.jsonl, reports, gradebooks and the class index
    folder       `ResultsFolder`: reading and changing a finished run
    upload/      `export`: final marks -> the platform's gradebook and feedback zip
    term         `term_total`: several runs -> one gradebook

Every worker process imports this package, so it imports nothing itself.
"""
