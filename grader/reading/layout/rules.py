"""The rules that correct a page before its tables are found, where a cell's neighbours show what it is."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, pairwise, takewhile
from string import ascii_uppercase

from grader.reading.grid import Position
from grader.reading.layout.named_rows import number_named_rows
from grader.reading.layout.page import Page, is_even, is_rising
from grader.reading.text.labels import ORDINALS, Label
from grader.reading.text.values import Statement, Value
from reference.units import TEMPERATURE, parse_unit

_HIGHEST_FIRST = 12  # a table of counter flow may start at trial 4, but none starts at 60
_FIRSTS = frozenset(range(1, 16))  # a run of thermocouples may start at any of them
_NUMBER = r"(?:no|nos|num|number|nr|id|#|n°)"
_TRIALS = re.compile(
    rf"(?:trials?|trail|tr|runs?|tests?|sets?|case|obs|observations?|iteration|attempt|expt?|experiment)\s*{_NUMBER}?"
    rf"|(?:reading|rdg|measurement|sample)\s*{_NUMBER}|{_NUMBER}\s*of\s*(?:trial|run|obs|observation|reading)s?"
)
_SERIAL = re.compile(
    rf"(?:s|sl|sr|si|ser|serial)?\s*{_NUMBER}|s\s?n|sl|sr|serial|step|index|reading|sample|scan|setting|meas"
)
_POINTS = re.compile(
    rf"(?:thermo\s?couples?|t\s?/?\s?c|sensors?|channel|points?|positions?|locations?|station|probe|node)"
    rf"(?:\s*(?:position|location|point))?\s*{_NUMBER}?"
)
_COUNTERS = {"points": _POINTS, "rows": _SERIAL, "trials": _TRIALS}
_RUN = re.compile(
    r"(?:(?i:exp(?:t|eriment)?)\W*(?i:no\W*)?|(?i:speed|setting|load|level)\s?|No\.?\s?|R|#\s?)(\d{1,2})"
)
_POSITION = re.compile(r"(?:at\s+)?(?:x|position|distance|height)", re.IGNORECASE)
_AT_A_DISTANCE = re.compile(
    r"(?i)([a-z.]{1,12}(?: [a-z.]{3,12})?) (?:at|@) ?(?:x ?= ?)?(\d+(?:\.\d+)?) ?([cm]?m)\b(.{0,20})"
)
_AT_A_POINT = re.compile(rf"(?i)\s+at\s+{_POINTS.pattern}\.?")
_RANGE = re.compile(r"(?i)\b(?:tc?s?|thermocouples)\s*(\d\d?)\s*(?:to|-|–|\.{2,3}|…)\s*(?:tc?)?(\d\d?)\b")
_LISTED = re.compile(r"(?i)\bt(\d\d?)(?:\s*,\s*t\d\d?)*\s*[,&]\s*t(\d\d?)\b")
_KEY = re.compile(r"(?i)\bt(\d\d?)\s*[-=:]\s*([a-z]{3}[a-z ]{2,30}?)(?=\s*(?:[,;]|$))")
_VOLTS, _AMPS = re.compile(r"V|[Vv]olts?"), re.compile(r"A|[Aa]mp(?:ere)?s?")
_NUMERALS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")
_BASE = ("base", "root")


def apply_rules(page: Page) -> None:
    """Change the page in place. Each rule sees what those before it have done."""
    for rule in (
        _apply_keys,
        _label_bare_counts,
        _label_counters,
        _label_runs,
        _label_letters,
        number_named_rows,
        _label_positions,
        _label_distances,
        _number_distances,
        _take_working_as_values,
        _take_text_as_gaps,
        _split_ranges,
        _join_volts_and_amps,
        _drop_units_of_one,
        _label_scales,
        _take_pairs_as_statements,
    ):
        rule(page)


def _apply_keys(page: Page) -> None:
    """A note such as `T1 = hot in, T2 = hot out` says what the columns headed T1 and T2 are."""
    for _, note in page.find(lambda label: len(_KEY.findall(label.text[:300])) > 1):
        meanings = {int(number): words for number, words in _KEY.findall(note.text[:300])}
        for at, label in page.find(lambda label: label.point is not None):
            if words := meanings.get(label.point or 0):
                unit = f" ({label.unit.text})" if label.unit else ""
                page.labels[at] = replace(page.parse(f"{words} T{label.point}{unit}"), text=label.text)


def _label_bare_counts(page: Page) -> None:
    """1, 2, 3 along the top of a table are trials under `Parallel`, and thermocouples among headings."""
    for row, column in [at for at, value in page.values.items() if value.number in _FIRSTS]:
        run = _counting(page, ((row, column + n) for n in count()))
        above = page.label((row - 1, column))
        if len(run) < 2 or (row - 1, column) in page.values or (row, column - 1) in page.values:
            continue
        below = [page.values.get((row + 1, at[1])) for at in run]
        ends = [(row, column - 1), (row, column + len(run))]
        is_among_headings = any(at in page.labels and (row + 1, at[1]) in page.values for at in ends)
        beside = page.labels.get((row + 1, column - 1))
        are_temperatures = all(one and 10 < (one.number or 0) < 500 for one in below)
        if above and above.variant and all(below):
            page.labels.update({at: _counter("Trial", int(page.values.pop(at).number or 0)) for at in run})
        elif run[2:] and is_among_headings and are_temperatures and not (beside and beside.is_known):
            page.labels.update({at: page.parse(f"T{page.values.pop(at).number:g}") for at in run})


def _counting(page: Page, places: Iterator[Position]) -> list[Position]:
    """The places whose numbers go up by one, as far as they do."""
    run: list[Position] = []
    for at in takewhile(page.values.__contains__, places):
        if run and page.values[at].number != (page.values[run[-1]].number or 0) + 1:
            break
        run.append(at)
    return run


def _take_pairs_as_statements(page: Page) -> None:
    """A line such as `V | 57 | I | 0.37` is no part of the table above or below it."""
    pairs: dict[int, set[int]] = {}
    for (row, column), label in page.labels.items():
        is_a_name = label.is_known and not label.says_mean and (row, column) not in page.statements
        if is_a_name and (row, column + 1) in page.values and (row, column + 2) not in page.values:
            pairs.setdefault(row, set()).add(column)
    for row, columns in pairs.items():
        near = [(row + step, column + n) for step in (-1, 1) for column in columns for n in (0, 1)]
        is_a_list = any(len(columns & pairs.get(row + step, set())) > 1 for step in (-1, 1))
        is_chained = any(
            column + 2 in columns or (column + 3 in columns and (row, column + 2) in page.labels)
            for column in columns
        )
        if is_chained and not is_a_list and any(at in page.values or at in page.labels for at in near):
            for column in sorted(columns):
                value, unit = page.values.pop((row, column + 1)), page.labels.get((row, column + 2))
                if unit and unit.may_be_only_a_unit and column + 2 not in columns:
                    value = value._replace(unit=value.unit or page.labels.pop((row, column + 2)).text)
                page.statements[row, column] = (Statement(page.labels.pop((row, column)).text, (value,)),)


def _label_counters(page: Page) -> None:
    """Turn the numbers that count trials or thermocouples into labels, since they measure nothing."""
    for at, label in page.find(_heads_a_count):
        counted = max(_counted_from(page, at, (1, 0)), _counted_from(page, at, (0, 1)), key=len)
        if len(under := _spanned(page, at, (0, 1))) > len(counted) and _is_count(page, under):
            counted = {place: int(page.values[place].number or 0) for place in under}
        # `Experiment no. 4` is the experiment's place in the manual.
        if len(counted) == 1 and label.text.lower().startswith("exp"):
            page.values.pop(next(iter(counted)), None)
        elif counted:
            page.labels[at] = _counter(label.text, None)
            for place, number in counted.items():
                page.values.pop(place, None)
                page.labels[place] = _counter(label.text, number)


def _heads_a_count(label: Label) -> bool:
    return _what_it_counts(label.text) is not None


def _what_it_counts(heading: str) -> str | None:
    text = re.sub(r"[.:=_]", " ", heading.casefold()).strip()
    return next(
        (what for what, pattern in _COUNTERS.items() if len(text) < 30 and pattern.fullmatch(text)), None
    )


def _counter(heading: str, number: int | None) -> Label:
    """The label for one number of a count, or for the heading over them."""
    if number is None:
        return Label(heading)
    if _what_it_counts(heading) == "points":
        return Label(f"{heading} {number}", point=number)
    return Label(f"{heading} {number}", trial=number, is_serial=_what_it_counts(heading) == "rows")


def _label_runs(page: Page) -> None:
    """`Expt 1` and `R1` number trials only where `Expt 2` or `R2` comes next."""
    numbers = {at: int(match[1]) for at, label in page.find(_as_a_run) if (match := _as_a_run(label))}
    for (row, column), number in numbers.items():
        near = [((row + step, column), step) for step in (1, -1)] + [
            ((row, column + step), step) for step in (1, -1)
        ]
        # R1 and R2 may as well be radii, so they count only under `Run`.
        is_plain = page.labels[row, column].text[0] != "R" or any(
            at in page.labels and _what_it_counts(page.labels[at].text)
            for at in ((row - number, column), (row, column - number))
        )
        above = page.label((row - 1, column))
        if above and "temperature" in above.words and page.labels[row, column].text[0] == "#":
            page.labels[row, column] = page.parse(f"T{number}")
        elif is_plain and any(numbers.get(at) == number + step for at, step in near):
            page.labels[row, column] = Label(page.labels[row, column].text, trial=number)


def _as_a_run(label: Label) -> re.Match[str] | None:
    return None if label.trial else _RUN.fullmatch(label.text)


def _label_letters(page: Page) -> None:
    """A, B, C under `Face` are face A, face B and face C, and under `Trial` they number the trials."""
    for row, column in [at for at, label in page.labels.items() if label.text == "A"]:
        for down, across in ((1, 0), (0, 1)):
            beside, further = (row - across, column - down), (row - across + down, column - down + across)
            spans_them = page.place(beside) == page.place(further)
            heading = page.label(beside if spans_them else (row - down, column - across))
            run = _alphabet(page, ((row + down * n, column + across * n) for n in count()))
            if heading and len(run) > 1:
                is_a_count = _what_it_counts(heading.text)
                for number, (at, letter) in enumerate(run, start=1):
                    page.labels[at] = (
                        _counter(heading.text, number)
                        if is_a_count
                        else page.parse(f"{heading.text} {letter}")
                    )


def _alphabet(page: Page, places: Iterator[Position]) -> list[tuple[Position, str]]:
    """The places that hold A, B, C and so on, as far as they do."""
    lettered = zip(places, ascii_uppercase, strict=False)
    return list(takewhile(lambda one: one[0] in page.labels and page.labels[one[0]].text == one[1], lettered))


def _label_distances(page: Page) -> None:
    """`Base | 25 mm | 50 mm | 75 mm` in a row of headings are thermocouples, named by where they are."""
    places = {
        at
        for at, value in page.values.items()
        if value.unit in ("mm", "cm", "m", "in") and _heads_other_numbers(page, at)
    }
    for row, column in [at for at in places if page.place((at[0], at[1] - 1)) not in places]:
        along = (page.place((row, column + n)) for n in count())
        run = list(dict.fromkeys(takewhile(places.__contains__, along)))
        before = page.label((row, column - 1))
        if len(run) > 2 and before and is_rising([page.values[at].number for at in run]):
            page.statements[run[0]] = (Statement("x", tuple(page.values.pop(at) for at in run)),)
            run[:0] = [(row, column - 1)] * (not before.words.isdisjoint(_BASE))
            page.labels.update({at: page.parse(f"T{point}") for point, at in enumerate(run, start=1)})


def _heads_other_numbers(page: Page, at: Position) -> bool:
    """Straight over them, or merged over headings such as `observed | calculated`."""
    row, column = at
    has_headings = page.merged.get((row, column + 1)) == at and (row + 1, column) in page.labels
    below = page.values.get((row + 1 + has_headings, column))
    return below is not None and below.unit != page.values[at].unit


def _number_distances(page: Page) -> None:
    """`T at 0 mm | T at 25 mm` are T1 and T2, and `h at 3 cm | h at 7 cm` are h1 and h2."""
    found = {at: match for at, label in page.find(_at_a_distance) if (match := _at_a_distance(label))}
    for down, across in ((0, 1), (1, 0)):
        for row, column in [at for at in found if (at[0] - down, at[1] - across) not in found]:
            run = list(
                takewhile(found.__contains__, ((row + down * n, column + across * n) for n in count()))
            )
            name, distance, _, rest = found[row, column].groups()
            before = page.label((row - down, column - across))
            after_the_base = before is not None and not before.words.isdisjoint(_BASE)
            # Temperatures that start further out may be the means at several radii.
            is_temperature = any(word.startswith("t") for word in name.lower().split())
            if len(run) < 3 or (is_temperature and float(distance) and not after_the_base):
                continue
            for number, at in enumerate(run, start=1 + (is_temperature and after_the_base)):
                page.labels[at] = replace(page.parse(f"{name} {number}{rest}"), text=page.labels[at].text)
                page.statements.pop(at, None)
            if is_temperature:
                values = (Value(at, float(found[at][2]), found[at][3]) for at in run)
                page.statements[row, column] = (Statement("x", tuple(values)),)


def _at_a_distance(label: Label) -> re.Match[str] | None:
    return _AT_A_DISTANCE.fullmatch(label.text)


def _label_positions(page: Page) -> None:
    """`Base | x = 25 mm | x = 50 mm` counts off the thermocouples, and lists where they are."""
    places = {at for at, stated in page.statements.items() if _POSITION.fullmatch(stated[0].name.strip())}
    for down, across in ((0, 1), (1, 0)):
        for first in [at for at in places if (at[0] - down, at[1] - across) not in places]:
            run = list(
                takewhile(
                    places.__contains__, ((first[0] + down * n, first[1] + across * n) for n in count())
                )
            )
            if len(run) < 3:
                continue
            places.difference_update(run)
            values = tuple(page.statements.pop(at)[0].values[0] for at in run)
            page.statements[first] = (Statement("x", values),)
            before = (first[0] - down, first[1] - across)
            heads_numbers = before in page.labels and (before[0] + across, before[1] + down) in page.values
            for point, at in enumerate([before] * heads_numbers + run, start=1):
                page.labels[at] = Label(page.labels[at].text, point=point)


def _take_working_as_values(page: Page) -> None:
    """In a row of numbers, under a row of headings, `Q = 60 × 0.5 = 30 W` is just a number."""
    for row, column in sorted(page.statements):
        stated, above = page.statements[row, column], (row - 1, column)
        is_headed = (
            above in page.labels and above not in page.statements and page.label((row - 1, column - 1))
        )
        is_in_a_table = (row, column - 1) in page.values and (is_headed or above in page.values)
        if is_in_a_table and len(stated) == 1 and len(stated[0].values) == 1:
            page.values[row, column] = stated[0].values[0]
            del page.labels[row, column], page.statements[row, column]


def _take_text_as_gaps(page: Page) -> None:
    """Text with numbers on both sides, in a column of numbers, stands for one: a date, or `faulty`."""
    for (row, column), label in list(page.labels.items()):
        across = sum((row, column + step) in page.values for step in (1, -1))
        down = sum((row + step, column) in page.values for step in (1, -1))
        if across + down > 2 and not (label.is_known or label.unit or label.trial or label.says_mean):
            del page.labels[row, column]
            if any(map(str.isdecimal, label.text)):
                page.values[row, column] = Value((row, column), None, error=label.text[:40])


def _label_scales(page: Page) -> None:
    """Numbers that serve as headings: 10, 20, 30 under `Time`, or 1, 2, 3 under `Thermocouples`."""
    for at, label in list(page.labels.items()):
        if "time" in label.words:
            for along in ((0, 1), (1, 0)):
                places = _spanned(page, at, along)
                if len(places) > 2 and is_even([page.values[place].number or 0 for place in places]):
                    page.merged[places[0][0] - along[0], places[0][1] - along[1]] = at
        elif _is_over_a_count(page, at) and label.is_known:
            places = _spanned(page, at, (0, 1))
            is_over_numbers = len(places) > 2 and (places[0][0] + 1, places[0][1]) in page.values
            above = page.label((at[0] - 1, at[1])) if at in page.statements else None  # over `r1 = 30 mm`
            is_temperature = _names_temperatures(above or label)
            for place in places if is_over_numbers or is_temperature else ():
                name = "T" if is_temperature else _AT_A_POINT.sub("", label.text) + " "
                page.labels[place] = page.parse(f"{name}{page.values.pop(place).number:g}")


def _is_over_a_count(page: Page, at: Position) -> bool:
    first = page.values.get((at[0] + 1, at[1]))
    return first is not None and first.number in _FIRSTS and _is_count(page, _spanned(page, at, (0, 1)))


def _names_temperatures(label: Label) -> bool:
    """True of `Thermocouple readings`, and not of `h at thermocouple no. (W/m²K)`."""
    unit = parse_unit(label.unit.text, TEMPERATURE) if label.unit and label.unit.certain else None
    return "temperature" in label.words and (unit is None or unit.dimension == TEMPERATURE)


def _split_ranges(page: Page) -> None:
    """`Inner sphere (T1 to T6)`, followed by just six numbers, names each of them."""
    for (row, column), label in page.find(_range_in):
        numbers = _range_in(label)
        places = list(takewhile(page.values.__contains__, ((row, column + n) for n in count(1))))
        names = [f"T{number}" for number in numbers]
        if len(names) > 1 and len(places) == len(names) + 1 and _ends_in_their_mean(page, places):
            names.append(f"mean of {names[0]} to {names[-1]}")
        if len(places) == len(names) > 1:
            unit = f" ({label.unit.text})" if label.unit else ""
            del page.labels[row, column]
            for name, at in zip(names, places, strict=True):
                page.statements[at] = (Statement(name + unit, (page.values.pop(at),)),)


def _ends_in_their_mean(page: Page, places: list[Position]) -> bool:
    """Whether the last number is headed as a mean."""
    row, column = places[-1]
    above = (page.labels.get((row - up, column)) for up in range(1, 6))
    return any("mean" in label.words for label in above if label)


def _range_in(label: Label) -> range:
    match = (
        None
        if any(word.startswith("mean") for word in label.words)
        else _RANGE.search(label.text) or _LISTED.fullmatch(label.text)
    )
    return range(int(match[1]), int(match[2]) + 1) if match else range(0)


def _drop_units_of_one(page: Page) -> None:
    """In a column of units, 1 is that of a pure number."""
    for row, column in [at for at, label in page.labels.items() if label.unit]:
        while _is_a_unit_of_one(page, (row := row + 1, column)):
            del page.values[row, column]


def _is_a_unit_of_one(page: Page, at: Position) -> bool:
    (row, column), value = at, page.values.get(at)
    if value is None or value.number != 1 or (row, column + 1) not in page.values:
        return False
    return (row, column - 1) in page.labels and (row - 1, column + 1) in page.values


def _join_volts_and_amps(page: Page) -> None:
    """In `Supply | 60 | V | 0.5 | A`, the V ends one number and does not head the next."""
    for (row, column), _ in page.find(_says_volts):
        name, amps = page.labels.get((row, column - 2)), page.labels.get((row, column + 2))
        places = (row, column - 1), (row, column + 1)
        is_a_line = all(at in page.values for at in places) and (row, column + 3) not in page.values
        if name and amps and _AMPS.fullmatch(amps.text) and is_a_line and not _AMPS.fullmatch(name.text):
            for at, symbol, unit in zip(places, "VI", "VA", strict=True):
                page.statements[at] = (Statement(symbol, (page.values.pop(at)._replace(unit=unit),)),)
                del page.labels[row, at[1] + 1]


def _says_volts(label: Label) -> bool:
    return bool(_VOLTS.fullmatch(label.text))


def _spanned(page: Page, at: Position, along: Position) -> list[Position]:
    """The line of values that a heading spans, just under it or just beside it."""
    places: list[Position] = []
    head = at
    while (place := (head[0] + along[1], head[1] + along[0])) in page.values:
        if head != at and (head in page.values or (page.place(head) != at and page.label(head))):
            break
        places.append(place)
        head = (head[0] + along[0], head[1] + along[1])
    return places


def _is_count(page: Page, places: list[Position]) -> bool:
    numbers = [page.values[place].number or 0 for place in places]
    return len(numbers) > 1 and numbers[0] in _FIRSTS and all(b - a == 1 for a, b in pairwise(numbers))


def _counted_from(page: Page, start: Position, step: Position) -> dict[Position, int]:
    """The whole numbers that count on from a heading, in one direction."""
    counted: dict[Position, int] = {}
    at, last, misses = start, 0, 0
    while misses < (3 if counted else 4):
        at = (at[0] + step[0], at[1] + step[1])
        number = _whole_number(page, at)
        if number is not None and 0 <= number <= (last + 3 if counted else _HIGHEST_FIRST):
            counted[at], last, misses = number, number, 0
        elif at in page.values or (
            (label := page.labels.get(at))
            and (_what_it_counts(label.text) or (step[0] and (label.is_known or (label.trial and counted))))
        ):
            break
        else:
            misses += at not in page.merged
    return counted


def _whole_number(page: Page, at: Position) -> int | None:
    if value := page.values.get(at):
        is_whole = value.number is not None and value.number.is_integer() and not value.unit
        return int(value.number or 0) if is_whole else None
    row, column = at
    number = _numeral(page, at)
    # Beside `Trial`, an I is the current unless a II follows, and a V is the voltage unless it follows IV.
    step = 1 if number == 1 else -1
    beside = [_numeral(page, near) for near in ((row + step, column), (row, column + step))]
    return (
        number
        if number and (len(page.labels[at].text) > 3 or number not in (1, 5, 10) or number + step in beside)
        else None
    )


def _numeral(page: Page, at: Position) -> int | None:
    text = page.labels[at].text.upper().strip("().") if at in page.labels else ""
    return _NUMERALS.index(text) + 1 if text in _NUMERALS else ORDINALS.get(text.lower())
