"""A spacing that the sheet gives only as the positions of the thermocouples."""

import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from grader.reading.layout.fields import Field
from grader.reading.naming.heading_scores import SURE
from grader.reading.naming.matcher import Matcher
from grader.reading.naming.matches import Match, match

_EVEN = 0.02


def spacing_from_positions(matches: list[Match], fields: Iterable[Field], matcher: Matcher) -> list[Match]:
    """No match, or one in which the first position stands for the distance from each to the next."""
    term = matcher.spacing
    if term is None or any(one.term.id == term.id for one in matches):
        return []
    used = {one.field.origin for one in matches}
    field = next((one for one in fields if one.origin not in used and _holds_positions(one)), None)
    if field is None:
        return []
    gaps = [after - before for before, after in pairwise(field.numbers)]
    spacing = float(f"{sum(gaps) / len(gaps):.6g}")
    lone = replace(field, values=(field.values[0]._replace(number=spacing),), trials=(), points=(), times=())
    is_even = all(math.isclose(gap, spacing, rel_tol=_EVEN) for gap in gaps)
    doubt = "" if is_even else f"{field}: the positions are not evenly spaced. Their mean spacing was used."
    return [replace(match(lone, term, SURE, "it lists the positions"), doubt=doubt)]


def _holds_positions(field: Field) -> bool:
    is_so_headed = any(label.says_position for label in field.heading.labels[:2])
    rises = len(field.numbers) > 2 and all(before < after for before, after in pairwise(field.numbers))
    return is_so_headed and rises and not field.counts_the_rows
