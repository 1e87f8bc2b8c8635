"""Giving each wrong mark its slip, from the best evidence that there is for it."""

from collections.abc import Mapping
from dataclasses import replace

from grader.marking.marks import Mark
from grader.marking.samples.sums import lines_in, parts_behind
from grader.marking.slips import wording
from grader.marking.slips.averages import averaging_slip
from grader.marking.slips.cell_formulas import Cells, typed_numbers
from grader.marking.slips.edits import context_of
from grader.marking.slips.evidence import Clue, is_comparable
from grader.marking.slips.miscopied import miscopy
from grader.marking.slips.repairs import error_cause, repair_number, repair_reference, stale_value
from grader.marking.slips.search import Explanation, Search
from grader.marking.slips.series import column_slip
from grader.marking.verdicts import Judged, mislabelled
from grader.marking.working import Working
from grader.reading.grid import Book
from grader.reading.submission import Attempt
from grader.results import Slip
from reference.experiment import Step

_WITNESSES = 8
_SELDOM = 2.0
_RARE = 2.7


def name_slips(
    judged: Judged, attempt: Attempt, book: Book, doubted: Mapping[str, tuple[float, str]]
) -> None:
    if wrong := [mark for mark in judged.marks if mark.verdict == "wrong"]:
        context = context_of(judged.setup.experiment, tuple(judged.setup.groups.items()))
        _Namer(judged, Cells(attempt, book, context), doubted).name(wrong)


class _Namer:
    def __init__(self, judged: Judged, cells: Cells, doubted: Mapping[str, tuple[float, str]]) -> None:
        self.judged = judged
        self.cells = cells
        self.context = cells.context
        self.doubted = doubted
        self.known: set[str] = set()
        self._lines = [line for _, _, line in lines_in(cells.book)]

    def name(self, wrong: list[Mark]) -> None:
        miscalculated = {mark.step for mark in wrong if mark.trial and mark.number_is_wrong}
        for step in self.context.experiment.steps.values():
            if step in miscalculated and not step.series:
                self._name_trials(step)
        for mark in wrong:
            assert mark.entry
            mark.formula = self.cells.named(mark.entry, mark.trial)
            if not mark.number_is_wrong:
                self._name_label(mark)
            elif mislabelled(mark):
                mark.note = self._label(mark)
            if not mark.slip:
                self._name_lone(mark)

    def _name_trials(self, step: Step) -> None:
        clues = [
            Clue(trial.marks[step.id], (trial,)) for trial in self.judged.trials if step.id in trial.marks
        ]
        right = [clue for clue in clues if clue.mark.is_right][:_WITNESSES]
        for clue in (clue for clue in clues if clue.mark.number_is_wrong):
            if say := stale_value(clue.mark, self.cells):
                self._record(clue.mark, "transcription", "stale value", say, clue.right)
            elif repair := repair_reference(clue, right, self.cells):
                self._record(clue.mark, repair.kind, f"{step.id}: {repair.key}", repair.say, clue.right)
        wrong = [clue for clue in clues if clue.mark.number_is_wrong and is_comparable(clue.mark.value)]
        # Trials are weighed a few at a time, so that the work grows only as their number does.
        for start in range(0, len(wrong), _WITNESSES):
            some = wrong[start : start + _WITNESSES]
            for clue in (clue for clue in some if not clue.mark.slip):
                self._name_number(clue, [other for other in some if other is not clue], right)
            self.known |= {clue.mark.slip.key for clue in some if clue.mark.slip and clue.mark.pays_once}

    def _name_number(self, clue: Clue, also_wrong: list[Clue], right: list[Clue]) -> None:
        """Explain one wrong value, and with it any others that the same slip explains."""
        mark, wrong = clue.mark, [clue, *(other for other in also_wrong if not other.mark.slip)]
        assert mark.entry
        step, typed = mark.step.id, typed_numbers(mark.entry)
        shown = parts_behind(mark.entry.number or 0.0, self._lines)
        search = Search(self.context, wrong, right, self.known, self.doubted, typed, shown)
        found = search.best()
        near = [one for one in self.judged.trials if abs(one.number - clue.working.number) < _WITNESSES]
        copied = miscopy(clue, also_wrong, near, self.context, found.weight if found else 0.0)
        is_open = not found or found.candidate.cost > _RARE
        if typed and is_open and (repair := repair_number(clue, self.cells)):
            self._record(mark, repair.kind, repair.key, repair.say, clue.right, pays_once=True)
        elif copied:
            self._record(mark, copied.kind, f"{step}: {copied.key}", copied.say, copied.right)
        elif found:
            is_rare = found.candidate.cost > _SELDOM
            self._record_all(
                found, wording.ANOTHER_CORRELATION * (is_rare and search.suggests_another_correlation)
            )
        elif search.suggests_another_correlation:
            for each in wrong:
                working = wording.the_working(each.mark, each.working, self.context)
                self._unexplained(each.mark, f"{wording.ANOTHER_CORRELATION} {working}")
        else:
            self._unexplained(mark, wording.the_working(mark, clue.working, self.context))

    def _record_all(self, found: Explanation, caveat: str) -> None:
        candidate = found.candidate
        for clue in found.clues:
            say = wording.what_was_done(candidate, clue.working.values)
            if found.rival:
                other = wording.what_was_done(found.rival, clue.working.values)
                say = f"Two slips fit equally well. (1) {say} (2) {other}"
            self._record(clue.mark, candidate.kind, candidate.key, say, clue.right, pays_once=True)
            if caveat and (slip := clue.mark.slip):
                clue.mark.slip = replace(slip, message=f"{slip.message} {caveat}")
            clue.mark.rarity = candidate.cost

    def _name_lone(self, mark: Mark) -> None:
        """An error cell, a zero, an average, or a column against time."""
        assert mark.entry
        if mark.entry.error:
            say = error_cause(mark, mark.entry, self.cells)
            mark.slip = Slip(kind="formula", message=say, hint=say, key=f"error {mark.entry.error}")
        elif mark.trial is None and is_comparable(mark.value) and self._stands_alone(mark):
            self._name_number(Clue(mark, tuple(self.judged.trials)), [], [])
        elif mark.trial is None:
            kind, say, mean = averaging_slip(mark, self.judged.trials)
            self._record(mark, kind, f"average of {mark.step.id}: {kind}", say, mean)
        else:
            working = next(trial for trial in self.judged.trials if trial.number == mark.trial)
            if mark.step.series:
                self._name_column(mark, working)
            else:
                self._unexplained(mark, wording.the_working(mark, working, self.context))

    def _name_column(self, mark: Mark, working: Working) -> None:
        if found := column_slip(mark.step, working, self.context):
            say = wording.what_was_done(found, working.values)
            self._record(mark, found.kind, found.key, say, mark.expected, pays_once=True)
        else:
            say = f"The column of {self.context.symbol(mark.step.id)} goes wrong here."
            self._record(mark, "unexplained", mark.step.id, say, mark.expected)

    def _stands_alone(self, overall: Mark) -> bool:
        marks = [trial.marks.get(overall.step.id) for trial in self.judged.trials]
        return not any(mark and mark.entry for mark in marks)

    def _label(self, mark: Mark) -> str:
        if not mislabelled(mark):
            return (
                f"it is in {mark.step.unit.text or 'plain numbers'}, and its label says {_label_text(mark)}."
            )
        right = f"is in {mark.step.unit.text}" if mark.step.unit.text else "has no unit"
        return f"{_label_text(mark) or 'A bare number'} is the wrong unit: {mark.step.label} {right}."

    def _name_label(self, mark: Mark) -> None:
        hint = f"The number is right, but its unit does not fit {self.context.symbol(mark.step.id)}."
        key = f"labelled {_label_text(mark)}"
        mark.slip = Slip(
            kind="unit", message=f"The number is right, but {self._label(mark)}", hint=hint, key=key
        )
        mark.pays_once, mark.rarity = True, _SELDOM

    def _record(
        self, mark: Mark, kind: str, key: str, say: str, right: float | None, pays_once: bool = False
    ) -> None:
        message = f"{say} {wording.effect(mark, right, self.context)}".strip()
        hint = wording.hint(kind, self.context.symbol(mark.step.id))
        mark.slip, mark.pays_once = Slip(kind=kind, message=message, cause=say, hint=hint, key=key), pays_once

    def _unexplained(self, mark: Mark, working: str) -> None:
        hint = wording.hint("unexplained", self.context.symbol(mark.step.id))
        message = f"No common slip gives this value. {working}"
        mark.slip = Slip(kind="unexplained", message=message, hint=hint, key=f"{mark.step.id}: unexplained")


def _label_text(mark: Mark) -> str:
    return (mark.entry.unit if mark.entry and mark.entry.unit else mark.unit).text
