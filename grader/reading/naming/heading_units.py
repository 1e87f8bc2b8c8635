"""The unit that a heading gives one quantity: the N of `Load (N)`, and not that of `Speed (N)`."""

from collections.abc import Iterator

from grader.reading.layout.fields import Field, Heading
from grader.reading.naming.terms import Term
from grader.reading.text.labels import Label
from grader.reading.text.units import StatedUnit
from reference.units import NUMBER, SPELLINGS, TEMPERATURE, Unit, is_spelt_as_a_unit


def stated_unit(heading: Heading, term: Term) -> Unit | None:
    """The heading's unit for this quantity. One that does not fit counts only if it can mean nothing else."""
    heading = with_its_unit(heading, term) or heading
    misfit = None
    for stated, is_own in _stated_units(heading, term):
        unit = term.quantity.unit_from(stated.text)
        if unit and _fits(unit, term):
            return misfit or unit
        if stated.certain and is_own and unit and not is_blank(unit) and not term.has_symbol(stated.text):
            misfit = misfit or unit
    return misfit


def unit_allows(heading: Heading, term: Term) -> bool:
    """Whether the heading has no unit, or one that fits this quantity."""
    unit = stated_unit(heading, term)
    return unit is None or _fits(unit, term)


def with_its_unit(heading: Heading, term: Term) -> Heading | None:
    """The heading read anew, if what could be a symbol in it is a unit of this quantity."""
    # Every spelling of a degree is found without help, and `T (f)` is no Fahrenheit.
    if term.quantity.unit.dimension == TEMPERATURE:
        return None
    for label in filter(None, (heading.unit, *heading.labels)):
        is_settled = (
            label.unit and label.unit.certain and _fits(term.quantity.unit_from(label.unit.text), term)
        )
        for reading in label.unit_readings:
            # `K ohm` in a cell of its own is no symbol with its unit.
            if is_settled and reading.sides:
                continue
            if _is_its_unit(reading, label, heading, term):
                labels = tuple(reading if one is label else one for one in heading.labels)
                return heading._replace(
                    labels=labels, unit=reading if label is heading.unit else heading.unit
                )
        if is_settled:
            break
    return None


def strange_unit(field: Field, term: Term) -> str | None:
    """What stands in the place of a field's unit, if it has none that is known."""
    heading, own = field.heading, term.quantity.unit
    if own.dimension == TEMPERATURE or field.is_clock or stated_unit(heading, term):
        return None
    stated = [one for one, is_own in _stated_units(heading, term) if one.certain and is_own]
    texts = [one.text for one in stated if not term.quantity.unit_from(one.text)]
    # Beside a pure number, strange text is a note or a formula.
    if own.text:
        alone = [*filter(None, [heading.unit]), *(heading.labels[:2] if len(heading.labels) > 1 else ())]
        texts += [value.strange for value in field.values]
        texts += [label.text for label in alone if label.is_strange]
        texts += [label.strange for label in heading.labels[:2]]
    return next(filter(None, texts), None)


def is_blank(unit: Unit) -> bool:
    """True of a dash, and of `dimensionless`."""
    return unit.dimension == NUMBER and unit.scale == 1 and not unit.measure


def _is_its_unit(reading: Label, label: Label, heading: Heading, term: Term) -> bool:
    """Whether the unit in this reading of the label fits the quantity, and is not its symbol."""
    assert reading.unit
    text, own = reading.unit.text, term.quantity.unit
    unit = term.quantity.unit_from(text)
    if not (unit and _fits(unit, term)):
        return False
    others = [one for one in heading.labels if one is not label and one.sides]
    if not (reading.sides or others):
        return False
    if text == own.text:
        return True
    if own.dimension == NUMBER:
        # Any ratio of like symbols would fit, and the rad of `Share (rad)` is radiation.
        return (
            bool(own.text)
            and "/" not in text
            and is_spelt_as_a_unit(text)
            and bool(own.measure) == bool(unit.measure)
        )
    is_subscripted = text[0].casefold() in term.stems and text.istitle() and text not in SPELLINGS  # Dm
    return not (term.has_symbol(text) or (is_subscripted and len(text) == 2))


def _fits(unit: Unit | None, term: Term) -> bool:
    return unit is not None and unit.dimension == term.quantity.unit.dimension


def _stated_units(heading: Heading, term: Term) -> Iterator[tuple[StatedUnit, bool]]:
    """Each with whether it is the field's own, and not that of a heading further up."""
    if heading.typed_unit:
        yield StatedUnit(heading.typed_unit, True), True
    if heading.unit and heading.unit.unit and heading.unit.is_a_unit:
        yield StatedUnit(heading.unit.unit.text, True), True
    for index, label in enumerate(heading.labels):
        if label.unit and (label.unit.certain or not _is_whole_symbol(label, term, heading)):
            is_about_it = (term.role == "step" and term.kind in label.words) or "position" in label.words
            yield label.unit, is_about_it or not any(nearer.sides for nearer in heading.labels[:index])
    yield from ((label.unit, False) for label in heading.hints if label.unit and label.unit.certain)


def _is_whole_symbol(label: Label, term: Term, heading: Heading) -> bool:
    """Whether what might be a unit is the quantity's symbol, or its end: L for a length, T C for T_C."""
    whole = "".join(token.text for token in label.sides[0]) if label.sides else ""
    return term.has_symbol(whole) and (len(whole) > 1 or len(heading.labels) == 1) and whole != "V"
