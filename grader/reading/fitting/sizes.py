"""Numbers that may be the rig's sizes although no label says so: bare, or as in `Tube: Ø38 x 450 mm`."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby, islice, pairwise, product
from typing import NamedTuple

from grader.reading.fitting.fits import Fit
from grader.reading.grid import Position, Span
from grader.reading.layout.fields import Field, Heading
from grader.reading.layout.page import Page
from grader.reading.naming.heading_scores import POSSIBLE, SURE
from grader.reading.naming.matches import Match, match
from grader.reading.naming.scales import is_near_the_usual, settle_scales
from grader.reading.naming.terms import Term
from grader.reading.text.labels import plain_label
from grader.reading.text.values import Value
from reference.units import AREA, LENGTH, Dimension, Unit, parse_unit

_NUMBER = r"(?:(?<=Ø)|(?<![\w.]))\d{1,4}(?:[.,]\d{1,6})?"
_SIZES = re.compile(
    rf"(?P<numbers>(?:{_NUMBER}(?:, |,? and | ?[x×*] ?)){{0,7}}{_NUMBER}) ?"
    r"(?P<unit>k?[WJ]/[^\s,;]{2,9}[KC]?|(?:[cm]?m[²2]?|inch(?:es)?|k?g|gm|grams?)(?![\w/^]))"
    r"|(?<![\w.])(?P<fraction>0\.\d{1,3})(?=\s*(?:[,;)]|$))"
)
_UNIT_FIRST = re.compile(r"(?i:radi|dia|thick|length|size)\w*\W+([cm]?m)\W*$")
_SQUARE_METRES = Unit("m²", AREA)
_WHY = "the results fit only with this size"
_MOST = 8
_MOST_LOOKED_AT = 200
_LONGEST = 600


class _Mention(NamedTuple):
    sheet: str
    at: Position
    text: str
    number: float
    unit: Unit

    @property
    def amount(self) -> float:
        return self.number * self.unit.scale

    def field(self) -> Field:
        heading = Heading((replace(plain_label("size"), text=self.text),), typed_unit=self.unit.text)
        value, table = Value(self.at, self.number, self.unit.text), Span(*self.at, *self.at)
        return Field(sheet=self.sheet, heading=heading, heading_at=self.at, values=(value,), table=table)


def possible_sizes(fit: Fit) -> list[Match]:
    """Each such number with each constant that it could be, and that the sheet does not give."""
    taken = {one.term.id for one in fit.matches}
    lacking = [one for one in fit.context.matcher.terms if one.role == "constant" and one.id not in taken]
    found = [*_lone(fit, lacking), *_mentioned(fit, lacking)]
    return [one for one in found if one.field.heading_cell not in fit.context.dismissed]


def says_its_kind(one: Match) -> bool:
    """Whether the heading calls it a diameter, a mass or whatever else the quantity is."""
    return any(one.term.kind in label.words for label in one.field.heading.labels)


def _lone(fit: Fit, lacking: list[Term]) -> list[Match]:
    """Those whose words allow it, or else their unit, or else the formulas that use them."""
    spare = [*fit.unused, *(one.field for one in fit.matches if one.is_copy and one.score < SURE)]
    lone = [field for field in spare if len(field.numbers) == 1 and not field.is_mean]
    offered = settle_scales(
        [
            match(field, term, POSSIBLE, _WHY)
            for field, term in product(lone[:_MOST_LOOKED_AT], lacking)
            if not term.is_list and fit.could_be(field, term)
        ]
    )
    by_words = list(filter(says_its_kind, offered))
    said = {one.field for one in by_words}
    others = [
        one for one in offered if one.field not in said and one.field.may_matter and is_near_the_usual(one)
    ]
    typed = [one for one in others if not one.field.has_formulas and fit.is_referred_to(one)]
    return [*by_words, *typed, *(one for one in others if one.unit and not one.remark and one not in typed)]


def _mentioned(fit: Fit, lacking: list[Term]) -> list[Match]:
    """Only those that are none of the rig's as it has been read, so that a slip is not taken for a size."""
    found = list(islice((one for page in fit.context.pages for one in _on_page(page)), _MOST_LOOKED_AT))
    cells = {one[:2] for one in found}
    found += [one for field in fit.unused for one in _left_over(field) if one[:2] not in cells]
    if not found:
        return []
    known = list(_rig_as_read(fit))

    def is_odd(one: _Mention) -> bool:
        return not any(kind == one.unit.dimension and _is_like(one.amount, size) for kind, size in known)

    odd = list(islice(filter(is_odd, found), _MOST))
    areas = islice(filter(is_odd, _areas(found, odd)), 2 * _MOST)
    offered = [
        match(field, term, POSSIBLE, _WHY)
        for one in [*odd, *areas]
        for field in [one.field()]
        for term in lacking
        if term.quantity.unit.dimension == one.unit.dimension and not term.is_list
    ]
    lists = [
        match(field, term, POSSIBLE, _WHY) for term in lacking if term.is_list for field in _lists(found)
    ]
    return list(filter(is_near_the_usual, [*lists, *offered]))


def _lists(found: list[_Mention]) -> Iterator[Field]:
    """`at heights of 40, 120 and 220 mm`"""
    for _, in_one_cell in groupby(found, key=lambda one: (one.sheet, one.at, one.unit)):
        fields = [one.field() for one in in_one_cell if one.unit.dimension == LENGTH and one.number]
        if len(fields) > 2:
            yield replace(fields[0], values=tuple(field.values[0] for field in fields))


def _rig_as_read(fit: Fit) -> Iterator[tuple[Dimension, float]]:
    stated = [(one.term.id, one.typical()) for one in fit.matches if one.term.role == "constant"]
    options = fit.context.matcher.rubric.experiment.options.values()
    by_option = [pair for option in options for sets in option.choices.values() for pair in sets.items()]
    for name, size in [*stated, *by_option, *fit.context.matcher.rubric.setup.constants.items()]:
        if isinstance(size, float):
            yield fit.context.matcher.rubric.experiment.rig[name].unit.dimension, size


def _is_like(amount: float, size: float) -> bool:
    return any(math.isclose(amount, size * factor, rel_tol=2e-3) for factor in (1, 2, 0.5))


def _on_page(page: Page) -> Iterator[_Mention]:
    for (row, column), label in page.labels.items():
        sizes, shared = _sizes_in(label.text)
        for number, unit in sizes:
            yield _Mention(page.name, (row, column), label.text, number, unit)
        if shared:
            along = (page.values.get((row, column + step)) for step in range(1, 30))
            yield from _in_cells(page.name, label.text, filter(None, along), shared)


def _sizes_in(text: str) -> tuple[tuple[tuple[float, Unit], ...], Unit | None]:
    """The sizes in a text, and the unit that it gives to those after it, as `Radii (mm)` does."""
    sizes = [
        (float(number.replace(",", ".")), unit)
        for found in _SIZES.finditer(text[:_LONGEST])
        if (unit := parse_unit((found["unit"] or "").rstrip(".")))
        for number in re.findall(r"\d+(?:[.,]\d+)?", found["numbers"] or found["fraction"])
    ]
    shared = _UNIT_FIRST.search(text[:_LONGEST])
    return tuple(sizes), parse_unit(shared[1]) if shared else None


def _left_over(field: Field) -> Iterator[_Mention]:
    heading = field.heading
    stated = [label.unit.text for label in (heading.unit, *heading.labels) if label and label.unit]
    unit = parse_unit(heading.typed_unit or next(iter(stated), ""))
    if unit and unit.dimension == LENGTH:
        yield from _in_cells(field.sheet, heading.text, field.values, unit)


def _in_cells(sheet: str, text: str, values: Iterable[Value], unit: Unit) -> Iterator[_Mention]:
    return (_Mention(sheet, one.at, text, one.number, unit) for one in islice(values, _MOST) if one.number)


def _areas(found: list[_Mention], odd: list[_Mention]) -> Iterator[_Mention]:
    """A slab or a duct is given by its two sides, its side or its diameter as often as by its area."""
    lengths = [one for one in found if one.unit.dimension == LENGTH]
    areas = [(a, a.amount * b.amount) for a, b in pairwise(lengths) if a in odd or b in odd or a.at == b.at]
    areas += [(a, a.amount * a.amount * shape) for a in lengths if a in odd for shape in (1, math.pi / 4)]
    return (one._replace(number=float(f"{area:.5g}"), unit=_SQUARE_METRES) for one, area in areas)
