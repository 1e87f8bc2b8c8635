"""What is wrong with a graph, in words that its student can act on."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, get_args

from grader.marking.graphs.axes import Scale, is_a_count, scales, stated_units
from grader.marking.graphs.matching import Match, is_evenly_spaced
from grader.marking.graphs.wanted import Wanted
from grader.reading.files.drawn import Drawn
from grader.results import Fault, Graph
from reference.experiment import Line, Plot
from reference.notation import figures, listing, with_unit
from reference.quantities import Quantity
from reference.units import NUMBER

_MOST_QUOTED = 7


class _Said(NamedTuple):
    fault: Fault
    hint: str
    detail: str = ""
    """What would give a value away."""


def judge(wanted: Wanted, matches: Mapping[Line, Match], spare: Sequence[Drawn]) -> Graph:
    """`spare` has the series of the same charts that show none of the lines."""
    plot = wanted.plot
    if any(match.places == "reversed" for match in matches.values()):
        return unchecked(
            plot, f"The {_name(plot.x)} is counted from the other end, so a person will check it."
        )
    said = [one for match in matches.values() for one in _of_series(match, plot)]
    first = next(iter(wanted.lines))
    for line in wanted.lines:
        match, is_theory = matches.get(line), line is not first and line.style != first.style
        if not match and spare and not is_theory:
            said.append(_other_numbers(wanted, line, spare[0]))
        elif not match and not spare:
            said.append(_Said("points", f"The line for “{line.label}” is left out."))
        # A theory may be drawn at any places, and then cannot be told from an extra line.
        elif match and not match.is_whole and not is_theory:
            said.append(_left_out(match, len(wanted.lines) > 1))
    if said:
        return _faulty(plot, said)
    message = "It shows your values, with a title and a unit on each axis."
    if any(match.version.is_carried for match in matches.values()):
        message = "It is drawn rightly from your own values. Draw it again once those are mended."
    return Graph(plot=plot.id, title=plot.title, status="right", message=message, hint=message)


def of_other_data(wanted: Wanted, series: Drawn | None) -> Graph:
    """For a chart that has none of the plot's points."""
    plot = wanted.plot
    if series is None:
        said = _Said("data", f"The chart has no points. {_ask(plot)}")
    elif is_titled_as(series, plot) or not (series.x_title and series.y_title):
        said = _other_numbers(wanted, next(iter(wanted.lines)), series)
    else:
        said = _Said(
            "data", f"The chart shows “{series.y_title[:60]}” against “{series.x_title[:60]}”. {_ask(plot)}"
        )
    return _faulty(plot, [said])


def absent(plot: Plot) -> Graph:
    message = f"No chart was found. {_ask(plot)} Use an X Y (scatter) chart."
    return Graph(plot=plot.id, title=plot.title, status="absent", message=message, hint=message)


def unchecked(plot: Plot, why: str) -> Graph:
    return Graph(plot=plot.id, title=plot.title, status="picture", message=why, hint=why)


def is_titled_as(series: Drawn, plot: Plot) -> bool:
    """Whether its axes' titles have the plot's units."""
    axes = (series.x_title, series.x_ticks, plot.x), (series.y_title, series.y_ticks, plot.y)
    with_units = [axis for axis in axes if axis[2].unit.dimension != NUMBER]
    return bool(with_units) and all(stated_units(*axis) for axis in with_units)


def _faulty(plot: Plot, said: Sequence[_Said]) -> Graph:
    said = sorted(dict.fromkeys(said), key=lambda one: get_args(Fault).index(one.fault))
    return Graph(
        plot=plot.id,
        title=plot.title,
        status="faulty",
        faults=tuple(dict.fromkeys(one.fault for one in said)),
        message=" ".join(dict.fromkeys(text for one in said for text in (one.hint, one.detail) if text)),
        hint=" ".join(dict.fromkeys(one.hint for one in said)),
    )


def _of_series(match: Match, plot: Plot) -> Iterator[_Said]:
    series, x, y = match.series, _name(plot.x), _name(plot.y)
    drawn_at, wanted_at = [x for x, _ in series.points], [x for x, _ in match.version.points]
    if match.is_swapped:
        yield _Said("swapped", f"The axes are swapped: {x} goes along the bottom, and {y} up the side.")
    # Thermocouples that are equally far apart may as well be numbered.
    is_counted = (
        match.places == "other"
        and match.version.has_any_origin
        and is_evenly_spaced(wanted_at)
        and (series.is_numbered or drawn_at in ([*range(len(drawn_at))], [*range(1, len(drawn_at) + 1)]))
        and (not stated_units(series.x_title, series.x_ticks, plot.x) or not wanted_at[2:])
    )
    places = f"The points belong at {_quoted(wanted_at, plot.x)}."
    if match.places == "right" and series.is_even and not is_evenly_spaced(drawn_at):
        hint = f"The points are drawn at equal steps, but their {x} values are not equally spaced."
        yield _Said("spacing", f"{hint} Use an X Y (scatter) chart, with numbers alone as its x values.")
    elif match.places == "other" and not is_counted:
        if series.is_numbered or (is_evenly_spaced(drawn_at) and not is_evenly_spaced(wanted_at)):
            hint = f"The points are drawn at equal steps, not each at its own {x}."
            yield _Said(
                "spacing", f"{hint} Give an X Y (scatter) chart those numbers as its x values.", places
            )
        else:
            yield _Said("data", f"The {y} values are yours, but they are not plotted at their {x}.", places)
    needs_no_unit = is_counted and (is_a_count(series.x_title) or not wanted_at[2:])
    yield from _of_axis(series.x_title, series.x_ticks, plot.x, match.x, needs_no_unit)
    yield from _of_axis(series.y_title, series.y_ticks, plot.y, match.y)


def _of_axis(
    title: str, ticks: str, axis: Quantity, scale: Scale | None, is_bare: bool = False
) -> Iterator[_Said]:
    name, units = _name(axis), stated_units(title, ticks, axis)
    if not title:
        yield _Said("titles", f"The {name} axis has no title.")
    elif not (units or is_bare or axis.unit.dimension == NUMBER):
        yield _Said("units", f"The {name} axis has no unit{_of_its_kind(title, axis)}.")
    elif scale and not scale.is_stated and not is_bare:
        yield _Said("units", f"The numbers on the {name} axis are not in the unit that “{title[:60]}” gives.")


def _of_its_kind(title: str, axis: Quantity) -> str:
    return f" such as {axis.unit.text}: its title is “{title[:60]}”" if title.endswith((")", "]")) else ""


def _left_out(match: Match, is_one_of_several: bool) -> _Said:
    version = match.version
    whose = f" for “{version.line.label}”" * is_one_of_several
    return _Said(
        "points",
        f"Only {match.found} of the {len(version.points)} points{whose} are plotted as your table has them. "
        "Check that the chart's ranges take in every row.",
    )


def _other_numbers(wanted: Wanted, line: Line, series: Drawn) -> _Said:
    plot, version = wanted.plot, wanted.lines[line][0]
    up = scales(series.y_title, series.y_ticks, plot.y)[0]
    whose = f"trial {version.trial} gives" if version.trial else "your readings give"
    return _Said(
        "data",
        f"The chart's numbers are not your {_name(plot.y)} values. Check which cells it is drawn from, and "
        "that they are up to date.",
        f"It shows {_quoted([up.of(y) for _, y in series.points], plot.y)}, "
        f"where {whose} {_quoted([y for _, y in version.points], plot.y)}.",
    )


def _quoted(numbers: Sequence[float], axis: Quantity) -> str:
    if len(numbers) > _MOST_QUOTED:
        return f"{figures(numbers[0])}, {figures(numbers[1])}, … {with_unit(numbers[-1], axis.unit.text)}"
    return listing([*map(figures, numbers[:-1]), with_unit(numbers[-1], axis.unit.text)])


def _ask(plot: Plot) -> str:
    return f"Plot {_name(plot.y)} against {_name(plot.x)}."


def _name(axis: Quantity) -> str:
    """Its label as it stands in a sentence. A symbol, or a person's name, keeps its capital."""
    first, *rest = axis.label.split() or [""]
    is_a_word = len(first) > 2 and first[1:].islower() and rest[:1] != ["number"]
    return " ".join([first.lower() if is_a_word else first, *rest])
