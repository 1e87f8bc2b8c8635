"""Finding the slip behind a column against time, whose many values leave little to chance."""

import math

from grader.marking.slips.candidates import Candidate, candidates, chain_of
from grader.marking.slips.edits import Context
from grader.marking.working import Working
from reference.experiment import Step
from reference.series import Series

_FEWEST_ROWS = 3
_RAREST = 3.0


def column_slip(step: Step, working: Working, context: Context) -> Candidate | None:
    """The commonest slip that gives every wrong value of the column."""
    method, (right, _), written = working.method(step.id), working.follow(step), working.values[step.id]
    if not (method and isinstance(right, Series) and isinstance(written, Series)):
        return None
    tolerance = working.tolerances[step.id]

    def rows_off(column: Series) -> set[int]:
        pairs = enumerate(zip(written, column, strict=False))
        return {n for n, (own, x) in pairs if math.isfinite(own) and not abs(own - x) <= tolerance.around(x)}

    wrong = rows_off(right)
    if len(wrong) < _FEWEST_ROWS:
        return None
    chain = chain_of(context, ((step.id, method),))
    values = chain.run(working.values)
    return next(
        (
            candidate
            for candidate in candidates(chain, ())
            if candidate.cost <= _RAREST
            and isinstance(column := candidate.result(values), Series)
            and wrong.isdisjoint(rows_off(column))
        ),
        None,
    )
