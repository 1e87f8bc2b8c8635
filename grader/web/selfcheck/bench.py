"""The bench form: the blank workbook's boxes as fields, and what a student has typed into them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from grader.reading.text.numbers import decimal_mark, is_blank, parse_number
from grader.reports.form import Entered, Filled, Row, Written, forms
from grader.results import Student
from reference.notation import figures
from rubrics import Rubric

MOST_TRIALS = 12
MOST_TIMES = 120
_TIMES_ADDED = 5
_LONGEST_TEXT = 100
_LARGEST = 1e30


@dataclass(frozen=True, kw_only=True)
class Box:
    """One field. Its `name` is such as `trial-1-V`, `trial-1-T5-3` in a series, `average-k` or `rig-L-1`."""

    name: str
    row: Row
    text: str
    value: Written = None
    """In the row's unit; None if it is empty or has a fault."""
    fault: str = ""


@dataclass(frozen=True, kw_only=True)
class TrialBoxes:
    number: int
    readings: tuple[Box, ...]
    series: tuple[tuple[Box, ...], ...]
    """A column for each quantity, the times first."""
    results: tuple[Box, ...]

    @property
    def boxes(self) -> tuple[Box, ...]:
        return (*self.readings, *(box for column in self.series for box in column), *self.results)

    @property
    def is_started(self) -> bool:
        """The times do not count, since they come filled in."""
        return any(box.value is not None and box.row.id != "time" for box in self.boxes)

    @property
    def entered(self) -> dict[str, Entered]:
        entered: dict[str, Entered] = {box.row.id: box.value for box in (*self.readings, *self.results)}
        return entered | {column[0].row.id: _numbers(column) for column in self.series}


class Bench:
    """`typed` is the form as it was posted, with the button that was pressed under `action`."""

    def __init__(self, rubric: Rubric, typed: Mapping[str, str]) -> None:
        self.rubric = rubric
        self._typed = {name: text.strip()[:_LONGEST_TEXT] for name, text in typed.items()}
        self._has_decimal_commas = decimal_mark(self._typed.values()) == ","
        self.student = Student(self._typed.get("name", ""), self._typed.get("id", ""))
        self.action = self._typed.get("action", "")
        self.trial_count = self._count("trials", rubric.settings.trials, 1, MOST_TRIALS)
        # Of several forms, the last is the one that asks for the averages.
        self._form = forms(rubric, Filled(trials=[{}] * self.trial_count))[-1]
        usual_times = len(self._form.series[0].values) if self._form.series else 0
        self.time_count = self._count("times", usual_times, _TIMES_ADDED, MOST_TIMES)

    @cached_property
    def rig(self) -> tuple[tuple[Box, ...], ...]:
        """What only the student can say about the rig. A list, such as of positions, has several boxes."""
        return tuple(
            tuple(self._box(f"rig-{row.id}-{n}", row) for n in range(1, len(row.values) + 1))
            for row in self._form.rig
            if row.to_fill
        )

    @property
    def known_rig(self) -> list[Row]:
        return [row for row in self._form.rig if not row.to_fill]

    @cached_property
    def trials(self) -> tuple[TrialBoxes, ...]:
        return tuple(self._trial(number) for number in range(1, self.trial_count + 1))

    @cached_property
    def averages(self) -> tuple[Box, ...]:
        return tuple(self._box(f"average-{row.id}", row) for row in self._form.results if row.averaged)

    @property
    def started(self) -> list[TrialBoxes]:
        return [trial for trial in self.trials if trial.is_started]

    @property
    def faults(self) -> list[Box]:
        return [box for box in self._boxes() if box.fault]

    @property
    def has_results(self) -> bool:
        results = [*(box for trial in self.trials for box in trial.results), *self.averages]
        return any(box.value is not None for box in results)

    @property
    def filled(self) -> Filled:
        rig = [boxes for boxes in self.rig if any(box.value is not None for box in boxes)]
        # An empty trial keeps its place, so that the workbook numbers the later ones as the form does.
        last = max((trial.number for trial in self.started), default=0)
        return Filled(
            trials=[trial.entered for trial in self.trials[:last]],
            averages={box.row.id: box.value for box in self.averages if box.value is not None},
            rig={boxes[0].row.id: _numbers(boxes) if boxes[1:] else boxes[0].value for boxes in rig},
        )

    def _count(self, what: str, usual: int, added: int, most: int) -> int:
        text = self._typed.get(what, "")
        count = (int(text) if text.isdecimal() else 0) + added * (self.action == f"add-{what}")
        return max(min(count, most), usual)

    def _trial(self, number: int) -> TrialBoxes:
        prefix = f"trial-{number}"
        return TrialBoxes(
            number=number,
            readings=tuple(self._box(f"{prefix}-{row.id}", row) for row in self._form.readings),
            series=tuple(self._column(f"{prefix}-{row.id}", row) for row in self._form.series),
            results=tuple(self._box(f"{prefix}-{row.id}", row) for row in self._form.results),
        )

    def _column(self, prefix: str, row: Row) -> tuple[Box, ...]:
        printed = [f"{value:g}" if isinstance(value, int | float) else "" for value in row.values]
        printed += [""] * (self.time_count - len(printed))
        return tuple(self._box(f"{prefix}-{n}", row, text) for n, text in enumerate(printed, start=1))

    def _box(self, name: str, row: Row, printed: str = "") -> Box:
        text = self._typed.get(name, printed)
        if row.choices or is_blank(text):
            return Box(name=name, row=row, text=text, value=text if text in row.choices else None)
        try:
            return Box(name=name, row=row, text=text, value=self._number(text, row))
        except ValueError as fault:
            return Box(name=name, row=row, text=text, fault=str(fault))

    def _number(self, text: str, row: Row) -> float:
        # Nobody groups digits with a point in a form, so 1.250 is never in doubt; 1,250 may be.
        number = parse_number(text, "," if self._has_decimal_commas and "." not in text else None)
        if number is None or abs(number.value) > _LARGEST:
            raise ValueError("This is not a number. Write one such as 0.52 or 5.67e-8.")
        if number.other is not None:
            either = " or ".join(figures(value, 12) for value in (number.value, number.other))
            raise ValueError(f"This could mean two things. Write {either}.")
        if number.unit in ("", row.unit):
            return number.value
        quantity = self.rubric.experiment.quantities.get(row.id)
        unit = quantity and quantity.unit_from(number.unit)
        if not (quantity and unit and unit.dimension == quantity.unit.dimension):
            raise ValueError(
                f"Write a number, in {row.unit}." if row.unit else "Write a number, with no unit."
            )
        return float(f"{quantity.outside(quantity.inside(number.value, unit)):.12g}")

    def _boxes(self) -> Iterator[Box]:
        for boxes in (*self.rig, *(trial.boxes for trial in self.trials), self.averages):
            yield from boxes


def _numbers(boxes: tuple[Box, ...]) -> list[float | None]:
    return [box.value if isinstance(box.value, float) else None for box in boxes]
