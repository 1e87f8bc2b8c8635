"""Sizes that a sheet mentions in passing, such as `Tube: Ø38 x 450 mm`, as constants that they could be."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import islice, pairwise

from grader.reading.drafts import Draft
from grader.reading.fields import Field, Heading
from grader.reading.grid import Span
from grader.reading.labels import plain_label
from grader.reading.likeness import POSSIBLE
from grader.reading.matches import Match, match
from grader.reading.page import Page
from grader.reading.scales import is_near_the_usual
from grader.reading.values import Value
from reference.units import LENGTH, parse_unit

_NUMBER = r"(?<![\w.])Ø?(\d{1,4}(?:[.,]\d{1,3})?)"
_SIZES = re.compile(rf"(?:{_NUMBER}(?:, |,? and | ?[x×*] ?)){{0,7}}{_NUMBER} ?(?P<unit>[cm]?m)\b(?![/²^])")
_UNIT_FIRST = re.compile(r"(?i:radi|dia|thick|length|size)\w*\W+([cm]?m)\W*$")
_MOST = 8
_LONGEST = 600


def mentioned_sizes(draft: Draft, pages: Iterable[Page]) -> list[Match]:
    """Only those that are none of the rig's as it has been read, so that a slip is not taken for a size."""
    fields = [field for page in pages for field in _on_page(page)]
    cells = {field.origin for field in fields}
    fields += [one for field in draft.unused for one in _left_over(field) if one.origin not in cells]
    if not fields:
        return []
    constants = [term for term in draft.glossary.terms if term.role == "constant" and not term.is_list]
    stated = [one.typical() for one in draft.matches if one.term.role == "constant"]
    usual = [value for value in draft.rubric.setup.constants.values() if isinstance(value, float)]
    known = [size * factor for size in filter(None, [*stated, *usual]) for factor in (1, 2, 0.5)]
    odd = [one for one in fields if not any(math.isclose(_metres(one), s, rel_tol=2e-3) for s in known)]
    offered = [
        match(field, term, POSSIBLE)
        for field in [*odd[:_MOST], *_areas(odd[:_MOST])]
        for term in constants
        if term.id not in draft.taken
    ]
    return [one for one in offered if one.unit and _has_its_dimension(one) and is_near_the_usual(one)]


def _has_its_dimension(one: Match) -> bool:
    return one.unit is not None and one.unit.dimension == one.term.quantity.unit.dimension


def _on_page(page: Page) -> Iterator[Field]:
    for (row, column), label in page.labels.items():
        for number, unit in _sizes_in(label.text):
            yield _lone(page.name, label.text, Value((row, column), number, unit))
        if shared := _unit_of_sizes(label.text):
            # `Radii (mm) | 30 | 40 | 50`
            along = (page.values.get((row, column + step)) for step in range(1, 30))
            for value in islice(filter(None, along), _MOST):
                yield _lone(page.name, label.text, value._replace(unit=shared))


def _left_over(field: Field) -> Iterator[Field]:
    heading = field.heading
    stated = [label.unit.text for label in (heading.unit, *heading.labels) if label and label.unit]
    unit = heading.typed_unit or next(iter(stated), "")
    for value in field.values[:_MOST] if unit in ("mm", "cm", "m") else ():
        yield _lone(field.sheet, heading.text, value._replace(unit=unit))


@lru_cache(maxsize=20_000)
def _sizes_in(text: str) -> tuple[tuple[float, str], ...]:
    return tuple(
        (float(number.replace(",", ".")), found["unit"])
        for found in _SIZES.finditer(text[:_LONGEST])
        for number in re.findall(r"\d+(?:[.,]\d+)?", found[0])
    )


@lru_cache(maxsize=20_000)
def _unit_of_sizes(text: str) -> str | None:
    found = _UNIT_FIRST.search(text[:_LONGEST])
    return found[1] if found else None


def _lone(sheet: str, text: str, value: Value) -> Field:
    heading = Heading((replace(plain_label("size"), text=text),), typed_unit=value.unit)
    return Field(
        sheet=sheet, heading=heading, heading_at=value.at, values=(value,), table=Span(*value.at * 2)
    )


def _metres(field: Field) -> float:
    unit = parse_unit(field.values[0].unit, LENGTH)
    return (field.values[0].number or 0.0) * (unit.scale if unit else 0.0)


def _areas(fields: list[Field]) -> Iterator[Field]:
    """A slab is given by its side, its two sides or its diameter as often as by its area."""
    areas = [(one, _metres(one) * _metres(one) * shape) for one in fields for shape in (1, math.pi / 4)]
    areas += [(a, _metres(a) * _metres(b)) for a, b in pairwise(fields) if a.origin == b.origin]
    for field, area in areas:
        yield _lone(field.sheet, field.heading.text, Value(field.values[0].at, float(f"{area:.5g}"), "m²"))
