"""A class's work, from the platform's download to the files that go back.

    batch         `grade`. `grading` takes its `order` through these stages, by way of `running`:
      intake/       folders and zips -> hand-ins, each with the student that its platform names
      tasks         a hand-in -> its result and its report, in one of the `workers`
      similarity/   results -> shared readings
      decisions/    the roster (people/) and `overrides` -> final marks
      publishing/   final marks -> results.jsonl, the gradebooks and the class index
    folder        `ResultsFolder`: reading and changing a finished run, whose `records` are in the `vault`
    upload/       `export`: final marks -> the platform's gradebook and feedback zip
    term          `term_total`: several runs -> one gradebook

Every worker process imports this package, so it imports nothing itself.
"""
