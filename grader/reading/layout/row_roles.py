"""What each row of a table stands for: a trial, the mean, a thermocouple, or one stream of several."""

import math
import re
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from grader.reading.grid import Position
from grader.reading.layout.headings import Written
from grader.reading.layout.page import is_rising
from grader.reading.layout.tables import Column, Table, TableRow
from grader.reading.text.labels import Label
from grader.reading.text.values import Value
from grader.reading.text.vocabulary import ASIDES, KINDS, LENGTHS, OPPOSITES, THERMOCOUPLE

Values = Mapping[Position, Value]

_TELLING = frozenset({*OPPOSITES, *ASIDES, *KINDS, *LENGTHS})
_TOTAL = re.compile(r"(?i)(?:(?:grand )?totals?|sums?|[Σ∑])(?: ?\(?[Σ∑]\)?)?[\s:=]*")
_NARROW = 3  # columns; in a wider table, a row is a trial whatever it is called
_MOST_AT_A_PLACE = 6
_OF_A_PLACE = frozenset({*THERMOCOUPLE, "θ", "position", "x", "coefficient", "h"})


class Role(NamedTuple):
    trial: int | None = None
    point: int | None = None
    qualifier: Written | None = None
    """Part of the heading of each number in the row: `Hot water`."""
    is_mean: bool = False
    variant: str | None = None
    is_counted: bool = False
    """The row has no number of its own."""
    is_total: bool = False


def roles_of(table: Table, values: Values, has_clock: bool) -> dict[int, Role]:
    """The role of each row that has numbers. `has_clock` says that a column gives times."""
    rows = table.filled_rows
    roles = _by_their_labels(rows, len(table.columns) <= _NARROW)
    totals = _totals(rows, roles)
    if _ends_in_means(table, values):
        # The Total row of an Excel table may show averages.
        totals |= {row: Role(is_mean=True) for row in totals if row == rows[-1].number}
    rest = {row: role for row, role in roles.items() if row not in totals}
    columns = () if has_clock or _names_its_trials(rows) else table.columns
    positions = {len(one.cells) for one in columns if _gives_positions(one, values)}
    _find_unlabelled_mean(table, rest, values)
    return _of_the_rest(table, rest, positions) | totals


def _ends_in_means(table: Table, values: Values) -> bool:
    """Whether the last row has no trial's number, and holds the means of the others."""
    *others, (last, labels) = table.filled_rows
    filled = (column for column in table.columns if last in column.cells)
    is_a_trial = any(written.label.trial for written in labels)
    return len(others) > 1 and not is_a_trial and all(_is_their_mean(one, last, values) for one in filled)


def _totals(rows: tuple[TableRow, ...], roles: dict[int, Role]) -> dict[int, Role]:
    """A sum over trials is no trial. One over the parts of a rig, such as its slabs, may be a result."""
    totals = {
        row.number: Role(qualifier=written, is_total=True)
        for row in rows[2:]
        for written in row.labels[:1]
        if _TOTAL.fullmatch(written.label.text)
    }
    has_parts = totals and any(
        role.qualifier and not role.is_mean and row not in totals for row, role in roles.items()
    )
    return {} if has_parts else totals


def _of_the_rest(table: Table, roles: dict[int, Role], positions: set[int]) -> dict[int, Role]:
    """`positions` has the length of each column that lists places along the rig."""
    plain = [number for number, role in roles.items() if not role.is_mean]
    if all(roles[number].point for number in plain) and len(plain) > 1:
        if _are_operating_points(table):
            return {number: role._replace(point=None, trial=role.point) for number, role in roles.items()}
        return {number: role._replace(qualifier=None, trial=None) for number, role in roles.items()}
    if len(plain) in positions:
        return roles | {number: Role(point=point) for point, number in enumerate(plain, start=1)}
    if _repeats_its_trials(roles, plain):
        return _with_trials_carried_down(roles)
    _number_trials(roles, plain)
    return roles


def _by_their_labels(rows: tuple[TableRow, ...], is_narrow: bool) -> dict[int, Role]:
    labels = [written.label for row in rows for written in row.labels if "mean" not in written.label.words]
    is_crossed = is_narrow or any(map(_tells_apart, labels))
    has_trials = not (is_crossed and any(_is_a_name(written.label) for written in rows[0].labels))
    # Among `Trial 1` and `Trial 2`, a row with a name and no number is something else.
    numbered = [any(written.label.trial for written in row.labels) for row in rows]
    has_numbers = sum(numbered) > 1
    roles = {
        row.number: _role(row, is_crossed or (has_numbers and not is_numbered), has_trials)
        for row, is_numbered in zip(rows, numbered, strict=True)
    }
    _carry_down(roles)
    return roles


def _role(row: TableRow, is_crossed: bool, has_trials: bool) -> Role:
    labels = [written.label for written in row.labels]
    qualifier = next(
        (one for one in row.labels if _is_a_name(one.label) and (is_crossed or "mean" in one.label.words)),
        None,
    )
    names_a_mean = has_trials and qualifier is not None and "mean" in qualifier.label.words
    return Role(
        trial=next((label.trial for label in labels if label.trial is not None), None),
        point=next((label.point for label in labels if label.point), None),
        qualifier=qualifier,
        is_mean=any(label.says_mean for label in labels) or names_a_mean,
        variant=next((label.variant for label in labels if label.variant and label.is_title), None),
    )


def _names_its_trials(rows: tuple[TableRow, ...]) -> bool:
    return any(written.label.trial and not written.label.is_serial for written in rows[0].labels)


def _are_operating_points(table: Table) -> bool:
    """`Point 1` and `Point 2` are trials if their quantities are not those of places on a rig."""
    labels = [written.label for row in table.rows for written in row.labels if written.label.point]
    names = {column.headings[0].label.words for column in table.columns if column.is_known}
    could_be_places = len(names) < _NARROW or any(not words.isdisjoint(_OF_A_PLACE) for words in names)
    return (len(names) > _MOST_AT_A_PLACE or not could_be_places) and all(
        label.text.lower().startswith("point") for label in labels
    )


def _is_a_name(label: Label) -> bool:
    return (label.is_known or label.says_position) and label.trial is None and not label.variant


def _tells_apart(label: Label) -> bool:
    is_plain = all(token.kind == "word" or len(token.text) < 3 for side in label.sides for token in side)
    return _is_a_name(label) and is_plain and not label.words.isdisjoint(_TELLING)


def _carry_down(roles: dict[int, Role]) -> None:
    """An experiment or a trial is often named only on the first of its rows."""
    before = Role()
    for number, role in roles.items():
        trial = before.trial if role.trial is None and role.qualifier and before.qualifier else role.trial
        before = roles[number] = role._replace(variant=role.variant or before.variant, trial=trial)


def _find_unlabelled_mean(table: Table, roles: dict[int, Role], values: Values) -> None:
    *others, last = roles
    if len(others) < 2 or roles[last]._replace(variant=None) != Role():
        return
    filled = Counter(row for column in table.columns for row in column.cells)
    is_sparse = 2 * filled[last] <= filled[others[0]]
    if _ends_in_means(table, values) and (is_sparse or all(roles[row].trial is not None for row in others)):
        roles[last] = roles[last]._replace(is_mean=True)
    elif is_sparse and roles[others[0]].trial is not None:
        del roles[last]  # scratch work under the table


def _is_their_mean(column: Column, last: int, values: Values) -> bool:
    mean = values[column.cells[last]]
    if "AVERAGE" in (mean.formula or "").upper():
        return True
    others = (values[at].number for row, at in column.cells.items() if row != last)
    numbers = [number for number in others if number is not None]
    return len(numbers) > 1 and math.isclose(mean.number or 0, sum(numbers) / len(numbers), rel_tol=0.01)


def _gives_positions(column: Column, values: Values) -> bool:
    label = column.headings[0].label if column.headings else None
    if not (label and label.says_position) or any(map(str.isdecimal, label.words)):
        return False
    return len(column.cells) > 2 and is_rising([values[at].number for at in column.cells.values()])


def _repeats_its_trials(roles: dict[int, Role], plain: list[int]) -> bool:
    """Whether each trial has several rows, as where every reading is taken three times."""
    if len(plain) < 4 or any(roles[row].qualifier or roles[row].variant for row in plain):
        return False
    carried = _with_trials_carried_down(roles)
    trials = [carried[row].trial or 0 for row in plain]
    counts = Counter(trials)
    return trials[0] > 0 and trials == sorted(trials) and len(counts) > 1 and min(counts.values()) > 1


def _with_trials_carried_down(roles: dict[int, Role]) -> dict[int, Role]:
    """A row of means under each trial's rows is the last of those rows."""
    has_a_mean_each = sum(role.is_mean for role in roles.values()) > 1
    carried, trial = {}, None
    for row, role in roles.items():
        is_overall = role.is_mean and (not has_a_mean_each or roles.get(row - 1, Role()).is_mean)
        trial = role.trial or trial
        carried[row] = role if is_overall else Role(trial=trial)
    return carried


def _number_trials(roles: dict[int, Role], plain: list[int]) -> None:
    """Rows keep their own numbers if those tell them apart, and are counted from 1 otherwise."""
    alike: dict[tuple[Label | None, str | None], list[int]] = {}
    for number in plain:
        role = roles[number]
        alike.setdefault((role.qualifier.label if role.qualifier else None, role.variant), []).append(number)
    for numbers in alike.values():
        trials = [roles[number].trial for number in numbers]
        if len(numbers) > 1 and (None in trials or 0 in trials or len(set(trials)) < len(trials)):
            for trial, number in enumerate(numbers, start=1):
                roles[number] = roles[number]._replace(trial=trial, is_counted=not any(trials))
