"""A class's work, from the platform's download to the files that go back.

    batch         `grade`. `grading` takes its `order` through these stages, by way of `running`:
      intake/       folders and zips -> hand-ins, each with the student that its platform names
      tasks         a hand-in -> its result, in one of the `workers`, unless `reuse` says that it is known
      similarity/   results -> shared readings
    ledger/       those `records`, the roster (people/) and `overrides` -> the final marks

Everything below only shows the ledger:

    publishing/   the reports, results.jsonl, the gradebooks and the class index
    folder        `ResultsFolder`: opening a finished run, changing it, and undoing from its `history`
    upload/       `export`: the platform's gradebook and feedback zip
    term/         `term_total`: several runs -> one gradebook

Every worker process imports this package, so it imports nothing itself.
"""
