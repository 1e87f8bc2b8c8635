"""The rule of evidence: the one place that decides whether a mark stands or goes to a person.

It comes after the verdicts and the slips. `doubts/` lists the other ways in which the sheet could be read,
and here a doubt becomes a question only if a mark depends on it. docs/marking.md states the rule.
"""

from collections.abc import Iterator, Sequence

from grader.marking.agreement import Check
from grader.marking.doubts import Doubt, Weight, doubts
from grader.marking.marks import WITHHELD, Mark, withhold
from grader.marking.points import is_given, needed_marks
from grader.reading.fitting.fits import Fit
from grader.reading.naming.matches import Match
from grader.results import Answer, Pointer, Question
from reference.notation import listing, plain_symbol

_CONFIRMING = 2.3
"""The rarest slip that confirms a reading by giving its number."""
_LIKE_A_MISREADING = ("unexplained", "wrong_input", "transcription")
_MOST_QUESTIONS = 12  # by then a person has to look at the whole sheet anyway


def weigh_evidence(fit: Fit, check: Check, likely: Sequence[str], pictures: Sequence[str]) -> list[Question]:
    """Withdraw each verdict that lacks evidence, and return what a person has to settle.

    `likely` has the experiments that the headings suggest, where no title names this one.
    `pictures` has the places of a typed report's pictures.
    """
    case = _Case(fit, check)
    if likely and not case.results_fit():
        withhold(check.judged.marks)
        return [_which_experiment(fit, likely)]
    open_doubts = [doubt for doubt in doubts(fit, check, pictures) if case.depends_on(doubt)]
    # All is decided before any verdict is withdrawn, so that none is withdrawn without its question.
    asked = [doubt.question for doubt in open_doubts if case.depends_on(doubt, with_points=True)]
    doubted = {name for name in case.adverse if any(case.tells_against(one, name) for one in open_doubts)}
    free = [name for name in case.adverse if not case.costs_points(name)]
    scratch = {name for name in free if name in doubted or not case.is_plainly_working(name)}
    for name, marks in case.adverse.items():
        if name in scratch:
            case.pass_over(marks)
        elif name in doubted:
            withhold(marks)
    # To choose by the results would let parallel flow's formula pass on a counter flow exchanger.
    asked += [_which_experiment(fit, likely)] if likely[1:] else []
    return list(dict.fromkeys([*asked, *_unchecked(check)]))[:_MOST_QUESTIONS]


class _Case:
    """One experiment's marks, and the evidence for them."""

    def __init__(self, fit: Fit, check: Check) -> None:
        self.fit, self.check, self.rubric = fit, check, check.rubric
        self.marks = needed_marks(check.judged)
        self.adverse: dict[str, list[Mark]] = {}
        """By step, the marks that take points or say "wrong"."""
        for mark in (mark for mark in self.marks if mark.verdict in ("wrong", "missing")):
            self.adverse.setdefault(mark.step.id, []).append(mark)
        right = {mark.step.id for mark in self.marks if mark.is_right}
        self.borne_out = {name for step in right for name in self._direct_inputs(step)}
        """The quantities that some right value was worked out from, and which were therefore read rightly."""
        self.costly = {name for name in self.adverse if self._costs_points(name)}

    def results_fit(self) -> bool:
        """Whether two steps or more, and half of those shown, are right or are explained by a common slip."""
        shown = {mark.step for mark in self.marks if mark.entry}
        fitting = {mark.step for mark in self.marks if mark.entry and (mark.is_right or _is_explained(mark))}
        is_a_full_table = any(trial.series for trial in self.fit.attempt.trials) and not shown
        if is_a_full_table and self.rubric.settings.table.points:
            return not self.check.absent_readings
        return 2 * len(fitting) >= len(shown) and (len(fitting) > 1 or any(step.final for step in fitting))

    def depends_on(self, doubt: Doubt, with_points: bool = False) -> bool:
        if doubt.weight is Weight.ALWAYS:
            return True
        if doubt.weight is Weight.PICKED:
            scored = {mark.step.id for mark in self.marks if mark.is_right and self._is_scored(mark)}
            if any(doubt.about & {step, *self.fit.inputs(step)} for step in scored):
                return True
        return any(self.tells_against(doubt, step) for step in (self.costly if with_points else self.adverse))

    def tells_against(self, doubt: Doubt, step: str) -> bool:
        """Whether the step's adverse marks could be mistaken, if the doubt were well founded."""
        is_written = any(mark.entry for mark in self.adverse[step])
        proven = set() if doubt.weight is Weight.ALWAYS else self.borne_out
        if not all(map(_is_explained, self.adverse[step])):
            # A right value may be right only within its tolerance, on a size that is somewhat out.
            proven = proven.difference(self.check.absent_readings, self.rubric.experiment.rig)
        unproven = self.fit.inputs(step) - proven if is_written else set()
        if step not in doubt.about and not doubt.about & unproven:
            return False
        return doubt.weight is not Weight.SLIGHT or not self._is_confirmed(step)

    def costs_points(self, step: str) -> bool:
        return step in self.costly

    def is_plainly_working(self, step: str) -> bool:
        """Whether a wrong value that costs nothing is surely meant as that step, and is no scratch cell."""
        is_exact = all(map(self.fit.has_its_own_name, self._matches(step)))
        is_tidy = not any(field.may_matter for field in self.fit.unused)
        is_a_mean = any(one.field.is_mean or "mean" in one.field.heading.words for one in self._matches(step))
        is_in_the_working = is_tidy and (is_a_mean or self._is_in_trials(step))
        return self._is_confirmed(step, by_formulas=is_exact) or (is_exact and is_in_the_working)

    def pass_over(self, marks: list[Mark]) -> None:
        judged = self.check.judged
        for trial in judged.trials:
            trial.marks = {name: mark for name, mark in trial.marks.items() if mark not in marks}
        judged.averages[:] = [mark for mark in judged.averages if mark not in marks]
        judged.marks[:] = [mark for mark in judged.marks if mark not in marks]

    def _is_confirmed(self, step: str, by_formulas: bool = True) -> bool:
        """By a common slip in every trial, by other trials, or by formulas that use only what was read."""
        wrong = [mark for mark in self.adverse[step] if mark.entry]
        cells = {mark.entry.cell for mark in wrong if mark.entry}
        own = [one for one in self._matches(step) if cells & {entry.cell for entry in one.entries()}]
        return bool(own) and (
            all(map(_is_explained, wrong))
            or all(self.check.share(one) for one in own)
            or all(
                by_formulas and one.field.has_formulas and self._uses_only_what_was_read(one) for one in own
            )
        )

    def _uses_only_what_was_read(self, one: Match) -> bool:
        typed = (field for field in self.fit.unused if not field.has_formulas)
        formulas = self.fit.context.formulas
        inputs = {one.term.id} if one.field.is_mean else {one.term.id, *self.fit.inputs(one.term.id)}
        sources = (other.field for other in self.fit.used if other.term.id in inputs)
        is_from_inputs = any(formulas.uses(one.field, field) for field in sources)
        return is_from_inputs and not any(formulas.uses(one.field, field) for field in typed)

    def _is_in_trials(self, step: str) -> bool:
        return any(mark.trial or mark.step.once for mark in self.adverse[step])

    def _matches(self, step: str) -> list[Match]:
        return [one for one in self.fit.used if one.term.id == step]

    def _is_scored(self, mark: Mark) -> bool:
        name = mark.step.id
        is_the_only_one = mark.step.once or len(self.fit.attempt.trials) == 1
        in_trials, overall = self.rubric.points[name], self.rubric.average_points[name]
        return bool(in_trials or overall if is_the_only_one else in_trials if mark.trial else overall)

    def _costs_points(self, step: str) -> bool:
        """By its own points, or through a step with points that carries it or is wrong after it."""
        later = (mark for mark in self.marks if self._is_scored(mark) and mark.verdict != "correct")
        return any(
            mark in self.adverse[step]
            or step in mark.carried_from
            or (self._is_in_trials(step) and mark.number_is_wrong and step in self.fit.inputs(mark.step.id))
            for mark in later
        )

    def _direct_inputs(self, step: str) -> set[str]:
        """What a right value proves. It says nothing of what lies behind a wrong value that it carries."""
        carried = {name for mark in self.marks if mark.step.id == step for name in mark.carried_from}
        is_ever_correct = any(mark.step.id == step and mark.verdict == "correct" for mark in self.marks)
        behind = set() if is_ever_correct else set().union(*map(self.fit.inputs, carried))
        return self.fit.inputs(step) - behind - self.adverse.keys()


def _is_explained(mark: Mark) -> bool:
    return mark.slip is not None and mark.rarity <= _CONFIRMING and mark.slip.kind not in _LIKE_A_MISREADING


def _which_experiment(fit: Fit, likely: Sequence[str]) -> Question:
    sheet = fit.matches[0].field.sheet
    return Question(
        text=f"{sheet}: no title names the experiment. It may be {listing(likely, 'or')}. "
        "Put the experiment's name above the table, or grade it with --experiment.",
        key=f"which of {' '.join(likely)}",
        answers=tuple(Answer(f"It is {id}", (Pointer(sheet, id),)) for id in likely),
    )


def _unchecked(check: Check) -> Iterator[Question]:
    """One for each reason that the marker itself could not check some values."""
    unchecked: dict[str, dict[str, None]] = {}
    for mark in check.judged.marks:
        is_new = mark.verdict == "not_checkable" and mark.note != WITHHELD
        if is_new and not is_given(mark, check.judged, check.rubric):
            where = f" ({mark.entry.cell})" if mark.entry else ""
            unchecked.setdefault(mark.note, {})[plain_symbol(mark.step.symbol) + where] = None
    for reason, values in unchecked.items():
        shown = list(values)
        shown[4:] = [f"{len(shown) - 4} more"] if shown[4:] else []
        yield Question(text=f"{check.rubric.experiment.title}: {listing(shown)} cannot be checked. {reason}")
