"""The items of a result: marks with their points, the table's completeness, and what a person marks."""

from grader.marking.points import Award, different_trials
from grader.marking.verdicts import mislabelled
from grader.marking.working import Working
from grader.results import Item
from reference.experiment import Reading
from reference.notation import listing
from reference.series import Series
from rubrics import Rubric


def tidy(number: float) -> float:
    """Without the noise of binary arithmetic: 31.2, not 31.200000000000003."""
    return float(f"{number:.10g}")


def step_item(award: Award) -> Item:
    mark = award.mark
    step, entry = mark.step, mark.entry
    is_usual = mark.unit[1:] == step.unit[1:] and not step.difference
    return Item(
        step=step.id,
        trial=mark.trial,
        cell=entry.cell if entry else None,
        submitted=entry.number if entry else None,
        expected=None if mark.expected is None else tidy(step.outside(mark.expected, mark.unit)),
        unit=step.unit.text if is_usual else mark.unit.text,
        wrong_unit=entry.unit.text if entry and entry.unit and mislabelled(mark) else "",
        verdict=mark.verdict,
        points=round(award.out_of * award.credit, 6) if award.out_of else 0.0,
        out_of=round(award.out_of, 6) if award.out_of else 0.0,
        slip=mark.slip,
        label=step.label if mark.trial or (step.once and not step.average) else f"average {step.label}",
        symbol=step.symbol,
        note=mark.note,
        carried_from=tuple(sorted(mark.carried_from)) if mark.carried_from else (),
        formula=mark.formula,
    )


def table_items(trials: list[Working], rubric: Rubric) -> list[Item]:
    """A time series earns its points in proportion to the cells that are filled in."""
    marks = rubric.settings.table
    if not marks.points:
        return []
    items = []
    wanted = [
        reading
        for name, reading in rubric.experiment.readings.items()
        if not reading.optional and name != "time"
    ]
    share = marks.points / len(trials) * min(different_trials(trials) / max(rubric.settings.trials, 1), 1)
    for trial in trials:
        times = trial.readings.get("time")
        taken = len(times.present()) if isinstance(times, Series) else 0
        rows = max(taken, marks.times)
        gaps = {}
        for reading in wanted:
            value = trial.readings.get(reading.id)
            filled = len(value.present()) if isinstance(value, Series) else value is not None
            gaps[_in_words(reading)] = max((rows if reading.series else 1) - filled, 0)
        lacking = sum(gaps.values()) / sum(rows if reading.series else 1 for reading in wanted)
        note = f"The table has gaps in {listing(name for name in gaps if gaps[name])}." if lacking else ""
        if taken < rows:
            note = f"The table needs readings at {rows} times or more, and has {taken}."
        items.append(
            Item(
                step="table",
                trial=trial.number,
                verdict="missing" if lacking else "correct",
                points=round(share * (1 - lacking), 6),
                out_of=round(share, 6),
                label="complete table of readings",
                note=note,
            )
        )
    return items


def _in_words(reading: Reading) -> str:
    """Its symbol if that is plain, as T1 is, and otherwise its label."""
    return f"the {reading.label}" if "_" in reading.id else reading.id


def manual_items(rubric: Rubric) -> list[Item]:
    return [
        Item(
            step=name,
            trial=None,
            verdict="pending",
            out_of=marks.points,
            label=marks.label or name,
            manual=True,
            plots=rubric.graphs.get(name, ()),
        )
        for name, marks in rubric.settings.manual.items()
    ]
