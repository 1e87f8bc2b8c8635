"""Whether each line of a sample calculation has the student's own numbers, and adds up."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from grader.marking.samples.arithmetic import Sum, Typed
from grader.marking.samples.known import Known, known_in
from grader.marking.samples.sums import as_meant, gives, last_place, lines_in, value_of
from grader.marking.samples.workings import Worked
from grader.marking.slips.wording import hint
from grader.reading.grid import Book
from grader.results import ExperimentResult, Item, Result, Sample, Slip
from reference.experiment import Step
from reference.formulas import NO_VALUE
from reference.notation import figures, listing, plain_symbol
from rubrics import Course

_MOST_TRIALS = 12
_CONVERSIONS = (100, 1e-2, 1e3, 1e-3, 1e4, 1e-4, 1e6, 1e-6, 60, 1 / 60, 3600, 1 / 3600)
_AGREES = "The numbers put in are yours, and they give what you wrote."
_UNREAD = "This line could not be followed, so it is left for a person."


@dataclass(frozen=True)
class _Line:
    """A line, taken as part of one trial."""

    cell: str
    worked: Worked
    known: Known
    earlier: Sequence[Typed]
    """The answers of the lines above it."""

    @cached_property
    def step(self) -> Step | None:
        return self.known.step_of(self.worked)

    @cached_property
    def is_right(self) -> bool:
        return bool(self.step and self.known.is_right(self.step, self.worked))

    @cached_property
    def put_in(self) -> Sum:
        first = self.worked.sides[0]
        return as_meant(first, self.worked.answers) or first[0]

    @cached_property
    def strangers(self) -> dict[str, Typed]:
        """The numbers put in that are not the student's own."""
        return {
            name: typed
            for name, typed in (self.put_in.numbers.items() if self.worked.sides else ())
            if not self.known.has(typed, self.step)
            and not any(abs(abs(one.value) - typed.value) <= last_place(typed) for one in self.earlier)
        }

    @cached_property
    def astray(self) -> Sum | None:
        """The first side that does not give the answer. A right answer may have been put in another unit."""
        factors = (1.0, *_CONVERSIONS * (self.is_right or not self.step or self.worked.unit == "%"))
        for side in self.worked.sides:
            if not any(
                gives(one, a, factor) for one in side for a in self.worked.answers for factor in factors
            ):
                return side[0]
        return None


def with_samples(result: Result, book: Book, course: Course) -> Result:
    """The result with a `Sample` for each line of working. No score changes."""
    if not (found := list(lines_in(book))):
        return result
    trials = [
        one for work in result.experiments for one in known_in(work, course.rubrics[work.id])[:_MOST_TRIALS]
    ]
    sheets = {work.id: result.sheets_of(work.id) for work in result.experiments}
    lines: list[_Line] = []
    earlier: list[Typed] = []
    for sheet, cell, worked in found:
        tries = [
            _Line(cell, worked, one, tuple(earlier))
            for one in trials
            if sheet.name not in sheets[one.work.id][1]
        ]
        last = lines[-1].known if lines else None
        if tries:
            lines.append(
                min(tries, key=lambda t: (len(t.strangers), not t.is_right, not t.step, t.known is not last))
            )
        earlier += worked.answers
    works = (_with(work, [line for line in lines if line.known.work is work]) for work in result.experiments)
    return replace(result, experiments=tuple(works))


def _with(work: ExperimentResult, lines: Sequence[_Line]) -> ExperimentResult:
    better = {(line.step.id, line.known.trial): slip for line in lines if line.step and (slip := _slip(line))}
    items = (replace(item, slip=better.get((item.step, item.trial or 0), item.slip)) for item in work.items)
    return replace(work, items=tuple(items), samples=tuple(map(_sample, lines))) if lines else work


def _sample(line: _Line) -> Sample:
    step = line.step.id if line.step else ""
    sample = Sample(
        cell=line.cell, text=line.worked.text, step=step, status="unchecked", message=_UNREAD, hint=_UNREAD
    )
    gave = value_of(line.astray) if line.astray else None
    # Whose the numbers are cannot be said of an unknown step, or against a sheet that may have been misread.
    is_foreign = line.strangers and not (line.is_right and not line.astray)
    can_tell = line.step and not line.known.work.problems
    # A right answer from the student's own numbers shows that the line is only written loosely.
    is_loose = line.astray and (gave is None or (line.is_right and not is_foreign))
    if not line.worked.sides or is_loose or (is_foreign and not can_tell and not line.astray):
        return sample
    said = {}
    if is_foreign and can_tell:
        texts = list(dict.fromkeys(typed.text for typed in line.strangers.values()))
        said["numbers"] = (
            f"{listing(texts[:6])} {'are' if texts[1:] else 'is'} not among your readings or values."
        )
    if gave is not None:
        said["arithmetic"] = f"The arithmetic does not give {line.worked.answers[0].text}."
    told = " ".join(said.values()) or _AGREES
    return replace(
        sample,
        trial=None if is_foreign else line.known.trial,
        status="faulty" if said else "agrees",
        faults=tuple(said),
        message=told if gave is None else f"{told} It gives {figures(gave)}.",
        hint=told,
    )


def _slip(line: _Line) -> Slip | None:
    """What a line shows of a wrong value that its number alone did not explain."""
    step, known = line.step, line.known
    item = known.item(step) if step else None
    if not (step and item and item.slip and item.slip.kind == "unexplained" and line.worked.sides):
        return None
    written = known.own.get(step.id)
    if not (isinstance(written, float) and known.agrees(step, line.worked, written)):
        return None
    gave = value_of(line.put_in)
    if line.astray and gave is not None and _would_be_right(line, step, gave):
        cause = "The numbers put in are right, so the slip is in the arithmetic."
        said = f"{cause} Your line in {line.cell} comes to {figures(gave)}. Key it in again."
        return replace(item.slip, message=said, hint=f"{cause} Key it in again.")
    return None if line.astray else _miscopy(line, step, item)


def _miscopy(line: _Line, step: Step, item: Item) -> Slip | None:
    """One number that is nobody's, where one of the step's inputs would make the line right."""
    if len(line.strangers) != 1:
        return None
    ((name, typed),) = line.strangers.items()
    experiment, values = line.known.rubric.experiment, line.known.own
    members = [
        member for group in experiment.sources(step.id) for member in line.known.work.groups.get(group, ())
    ]
    for source in (*experiment.sources(step.id), *members):
        quantity, value = experiment.quantities.get(source), values.get(source)
        for number in (value, quantity.outside(value)) if quantity and isinstance(value, float) else ():
            is_put_in = any(
                abs(one.value - number) <= one.last_place / 2 for one in line.put_in.numbers.values()
            )
            try:
                mended = line.put_in.value(**{name: number})
            except NO_VALUE:
                continue
            if quantity and not is_put_in and _would_be_right(line, step, mended):
                symbol = plain_symbol(quantity.symbol)
                return Slip(
                    kind="transcription",
                    message=f"Your line in {line.cell} has {typed.text} where {symbol} is {figures(number)}.",
                    cause=f"{symbol} was miscopied in the working.",
                    hint=hint("transcription", plain_symbol(item.symbol)),
                    key=f"{step.id}: miscopied {source}",
                )
    return None


def _would_be_right(line: _Line, step: Step, answer: float) -> bool:
    return line.known.is_right(step, line.worked._replace(answers=(Typed("", answer, 0.0),)))
