"""From an experiment file to an `Experiment`, refusing any mistake with its line."""

import keyword
import re
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from reference import dimensions
from reference.conversions import doubt_about_conversion
from reference.declaration import (
    AxisKeys,
    ConstantKeys,
    ExperimentFile,
    GroupKeys,
    MethodKeys,
    OptionKeys,
    PlotKeys,
    QuantityKeys,
    ReadingKeys,
    RemarkKeys,
    StepKeys,
    TableKeys,
)
from reference.documents import Document, Keys
from reference.errors import unknown
from reference.experiment import (
    STANDARD,
    Column,
    Constant,
    Experiment,
    Group,
    Handbook,
    Line,
    Method,
    Option,
    Plot,
    Reading,
    Remark,
    Step,
)
from reference.formulas import Formula, named, names_in, number, parse_formula, with_tables
from reference.properties import PROPERTIES, Table
from reference.quantities import Quantity
from reference.runs import expand, ordinal
from reference.series import Series
from reference.shapes import across_trials, check_shape, has_several, with_fits_across_trials, with_own_slope
from reference.units import TEMPERATURE, declared_unit
from reference.viva import with_viva

Declared = TypeVar("Declared", bound=QuantityKeys)
Built = TypeVar("Built", bound=Quantity)

_FLAGS = {"asked", "final", "average", "once", "estimate", "or_read", "either_sign", "or_percent", "series"}


def build_experiment(document: Document, shared: ExperimentFile) -> Experiment:
    """`document` comes from `extended`. `shared` holds the quantities that `like` can name."""
    return with_viva(_Builder(document, shared).experiment(), document)


class _Builder:
    def __init__(self, document: Document, shared: ExperimentFile) -> None:
        self.document = document
        self.file = document.parse(ExperimentFile)
        self.shared = shared
        self.known: dict[str, Quantity] = {}
        self.options: dict[str, Option] = {}
        self.tables = {name: self.table(name, keys) for name, keys in self.file.tables.items()}
        self.doubts: list[str] = []
        self.off_a_graph: set[str] = set()
        """The steps that come from a line across the trials."""

    def experiment(self) -> Experiment:
        file, shared = self.file, self.shared
        rig = self.section("rig", file.rig, shared.rig, self.constant)
        self.options = {name: self.option(name, keys, rig) for name, keys in file.options.items()}
        readings = self.section("readings", file.readings, shared.readings, self.reading)
        groups = {name: self.group(name, keys, readings) for name, keys in file.groups.items()}
        steps = self.section("steps", _in_working_order(file.steps), shared.steps, self.step)
        if not readings or not steps:
            raise self.document.error((), "an experiment needs `readings` and `steps`.")
        plots = tuple(self.plot(name, keys) for name, keys in file.plots.items())
        remarks = {name: self.remark(name, keys) for name, keys in file.remarks.items()}
        return Experiment(
            id=file.id,
            title=file.title or file.id.replace("_", " ").capitalize(),
            aim=file.aim,
            names=file.names,
            tags=file.tags,
            extends=file.extends,
            rig=rig,
            options=self.options,
            readings=readings,
            times=self.times(readings),
            groups=groups,
            steps=steps,
            columns={name: one for name, one in self.known.items() if isinstance(one, Column)},
            remarks=remarks,
            plots=plots,
            doubts=tuple(dict.fromkeys(self.doubts)),
        )

    def section(
        self,
        section: str,
        declared: Mapping[str, Declared],
        shared: Mapping[str, Declared],
        build: Callable[[str, Declared, Keys], Built],
    ) -> dict[str, Built]:
        """Build each quantity, with `like` filled in."""
        built = {}
        for name, keys in declared.items():
            if keys.like:
                if keys.like not in shared:
                    raise self.document.error((section, name, "like"), unknown("quantity", keys.like, shared))
                own = {field: getattr(keys, field) for field in keys.model_fields_set}
                unless_said = {"value": None} if "formula" in own else {}
                keys = shared[keys.like].model_copy(
                    update=unless_said | own | {"names": shared[keys.like].names + keys.names}
                )
            built[name] = self.known[name] = build(name, keys, (section, name))
        return built

    def basics(self, name: str, keys: QuantityKeys, place: Keys) -> dict[str, Any]:
        if keyword.iskeyword(name) or name == "pi":
            raise self.document.error(place, f"'{name}' means something else in a formula; call it {name}_1.")
        if not name.isidentifier():
            raise self.document.error(place, f"'{name}' cannot be a name in a formula; use letters and _.")
        if name in self.known:
            raise self.document.error(place, f"'{name}' is declared twice.")
        with self.document.at(*place, "unit"):
            unit = declared_unit(keys.unit)
        label, symbol, *names = (
            text.replace("{n}", ordinal(name)) for text in (keys.label, keys.symbol, *keys.names)
        )
        symbol = symbol or re.sub(r"(?<=[A-Za-z])(?=\d+$)", "_", name)
        fields = {"id": name, "label": label or name, "symbol": symbol, "names": tuple(names)}
        return fields | {"unit": unit, "difference": keys.difference}

    def constant(self, name: str, keys: ConstantKeys, place: Keys) -> Constant:
        basics = self.basics(name, keys, place)
        quantity = Quantity(**basics)
        with self.document.at(*place, "value"):
            twin = self.known.get(keys.same_as or "")
            if isinstance(twin, Constant):
                value = twin.value
            elif keys.same_as:
                raise ValueError(unknown("earlier constant", keys.same_as, self.known))
            elif keys.value is None:
                raise ValueError(f"{name} needs a `value`.")
            elif not keys.unit and (stated := re.search(r"\d\s+([^\d\s].*)", keys.value)):
                raise ValueError(f"{name} also needs the unit of the manual's table, as `unit: {stated[1]}`.")
            else:
                value = quantity.amounts(keys.value)
        within = self.span(quantity, keys.assumed_within, (*place, "assumed_within"))
        return Constant(**basics, value=value, same_as=keys.same_as, shape=keys.shape, assumed_within=within)

    def span(
        self, quantity: Quantity, ends: tuple[str, str] | None, place: Keys
    ) -> tuple[float, float] | None:
        with self.document.at(*place):
            return (quantity.amount(ends[0]), quantity.amount(ends[1])) if ends else None

    def option(self, name: str, keys: OptionKeys, rig: Mapping[str, Constant]) -> Option:
        choices = {}
        for choice, constants in keys.choices.items():
            with self.document.at("options", name, "choices", choice):
                for constant in constants.keys() - rig.keys():
                    raise ValueError(unknown("constant", constant, rig))
                choices[choice] = {
                    constant: rig[constant].amounts(text) for constant, text in constants.items()
                }
        if not choices or (keys.default and keys.default not in choices):
            raise self.document.error(("options", name, "default"), unknown("choice", keys.default, choices))
        return Option(
            id=name, label=keys.label or name, names=keys.names, choices=choices, default=keys.default
        )

    def reading(self, name: str, keys: ReadingKeys, place: Keys) -> Reading:
        basics = self.basics(name, keys, place)
        quantity = Quantity(**basics)
        with self.document.at(*place, "resolution"):
            resolution = quantity.amount(keys.resolution, interval=True) if keys.resolution else 0.0
        usual = self.span(quantity, keys.usual, (*place, "usual"))
        return Reading(
            **basics,
            resolution=resolution,
            usual=usual,
            series=keys.series,
            optional=keys.optional,
            limbs=keys.limbs,
        )

    def times(self, readings: Mapping[str, Reading]) -> tuple[float, ...]:
        if not any(reading.series for reading in readings.values()):
            return ()
        with self.document.at("times"):
            if "time" not in readings or not readings["time"].series or not self.file.times:
                raise ValueError("a time series needs `times`, and a reading `time` with `series: true`.")
            listed = readings["time"].amounts(self.file.times.replace("..., ", ""))
            if not isinstance(listed, Series) or sorted(set(listed)) != list(listed):
                raise ValueError("write the times in order, such as 0, 10, ..., 120 s.")
        if "..." not in self.file.times:
            return tuple(listed)
        interval = listed[1] - listed[0]
        return tuple(
            listed[0] + interval * n for n in range(min(round((listed[-1] - listed[0]) / interval), 999) + 1)
        )

    def group(self, name: str, keys: GroupKeys, readings: Mapping[str, Reading]) -> Group:
        members = expand(keys.members)
        with self.document.at("groups", name, "members"):
            for member in set(members) - readings.keys():
                raise ValueError(unknown("reading", member, readings))
            first = readings[members[0]]
        like = QuantityKeys(
            label=keys.label, names=keys.names, unit=first.unit.text, difference=first.difference
        )
        basics = self.basics(name, like, ("groups", name))
        with self.document.at("groups", name, "spread"):
            spread = first.amount(keys.spread, interval=True) if keys.spread else None
        self.known[name] = group = Group(**basics, members=members, spread=spread)
        return group

    def table(self, name: str, keys: TableKeys) -> Table:
        with self.document.at("tables", name):
            x, y = (Quantity(id=name, label="", symbol="", unit=declared_unit(u)) for u in (keys.x, keys.y))
        rows = sorted((x.inside(first), y.inside(second)) for first, second in keys.rows)
        if len(dict(rows)) < max(len(rows), 2):
            reason = "a table needs two or more rows, each with another number in its first column."
            raise self.document.error(("tables", name, "rows"), reason)
        xs, ys = zip(*rows, strict=True)
        return Table(label=keys.label or name.replace("_", " "), x=x, y=y, xs=xs, ys=ys)

    def step(self, name: str, keys: StepKeys, place: Keys) -> Step:
        basics = self.basics(name, keys, place)
        quantity = Quantity(**basics)
        if keys.value is not None:
            with self.document.at(*place, "value"):
                formula = number(quantity.amount(keys.value))
        elif keys.formula is None:
            raise self.document.error(place, f"{name} needs a `formula`.")
        else:
            formula = self.formula(keys.formula, (*place, "formula"), quantity)
        methods: dict[Keys, Method] = {(*place, "formula"): Method(name=STANDARD, formula=formula)}
        if (by_hand := with_own_slope(formula, self.known)) != formula:
            label = "drawing a line of your own slope through the middle of the points"
            methods[(*place, "formula", 0)] = Method(name="own_slope", label=label, formula=by_hand)
        for other, its in keys.methods.items():
            at = (*place, "methods", other)
            methods[at] = self.method(other, its, at, quantity)
        for at, method in methods.items():
            with self.document.at(*at):
                check_shape(method.formula, self.known, series=keys.series)
            if method.accepted and (doubt := doubt_about_conversion(method.formula, quantity, self.known)):
                self.doubts.append(str(self.document.error(at, doubt)))
        is_off_a_graph = any(isinstance(self.known[used], Column) for used in formula.names)
        with self.document.at(*place, "tolerance"):
            usual = "0.3 K" if quantity.unit.dimension == TEMPERATURE else "5%" if is_off_a_graph else "1%"
            tolerance = quantity.tolerance_from(keys.tolerance or _handbooks_tolerance(formula) or usual)
        requires = tuple(
            (self.formula(need.that, (*place, "requires", n, "that")), need.otherwise)
            for n, need in enumerate(keys.requires)
        )
        handbook = None
        if keys.handbook and (
            ends := self.span(quantity, (keys.handbook.low, keys.handbook.high), (*place, "handbook"))
        ):
            handbook = Handbook(keys.handbook.material, *ends)
        flags = {flag: getattr(keys, flag) for flag in _FLAGS}
        if _handbooks_tolerance(formula) and "estimate" not in keys.model_fields_set:
            flags["estimate"] = True
        if is_off_a_graph or not self.off_a_graph.isdisjoint(formula.names):
            self.off_a_graph.add(name)
            implied = {"once": True, "estimate": is_off_a_graph or keys.estimate}
            flags |= {flag: value for flag, value in implied.items() if flag not in keys.model_fields_set}
        return Step(
            **basics,
            **flags,
            methods=tuple(methods.values()),
            tolerance=tolerance,
            requires=requires,
            handbook=handbook,
        )

    def method(self, name: str, keys: MethodKeys, place: Keys, step: Quantity) -> Method:
        with self.document.at(*place, "when"):
            for option, choice in keys.when.items():
                if option not in self.options:
                    raise ValueError(unknown("option", option, self.options))
                if choice not in self.options[option].choices:
                    raise ValueError(unknown("choice", choice, self.options[option].choices))
        # A known mistake need not have the right dimensions.
        result = step if keys.accepted else None
        return Method(
            **keys.model_dump(exclude={"formula", "to"}),
            name=name,
            formula=self.formula(keys.formula, (*place, "formula"), result, step.id),
            to=self.formula(keys.to, (*place, "to"), result, step.id) if keys.to else None,
        )

    def formula(self, text: str, place: Keys, result: Quantity | None = None, owner: str = "") -> Formula:
        with self.document.at(*place):
            formula = with_tables(parse_formula(text), self.tables)
            nth = ordinal(owner or (result.id if result else ""))
            if nth and "n" in formula.names and "n" not in self.known:
                formula = formula.replaced(named("n"), number(int(nth)))
            for name in formula.names:
                if name in self.file.steps and name not in self.known:
                    raise ValueError(f"{name} ends up being worked out from itself.")
            if result:
                dimensions.check(formula, result, self.known)
            else:
                dimensions.kind_of(formula, self.known)
            return with_fits_across_trials(formula, self.known)

    def remark(self, name: str, keys: RemarkKeys) -> Remark:
        when = self.formula(keys.when, ("remarks", name, "when")) if keys.when else None
        rank = {who: self.formula(text, ("remarks", name, "rank", who)) for who, text in keys.rank.items()}
        return Remark(name, keys.say, when, rank)

    def plot(self, name: str, keys: PlotKeys) -> Plot:
        x, y = (self.axis(axis, ("plots", name, which)) for which, axis in (("x", keys.x), ("y", keys.y)))
        lines = []
        for n, line in enumerate(keys.lines):
            with self.document.at("plots", name, "lines", n):
                along, up = (with_tables(parse_formula(text), self.tables) for text in (line.x, line.y))
                dimensions.check(along, x, self.known)
                dimensions.check(up, y, self.known | ({"x": x} if line.style == "curve" else {}))
                if line.style == "curve" and not has_several(along, self.known):
                    along, up = across_trials(along, self.known), with_fits_across_trials(up, self.known)
            lines.append(Line(line.label, along, up, line.style))
        return Plot(name, keys.title, x, y, tuple(lines))

    def axis(self, keys: AxisKeys, place: Keys) -> Quantity:
        with self.document.at(*place):
            unit = declared_unit(keys.unit)
        return Quantity(id=f"the {place[-1]} axis", label=keys.label, symbol="", unit=unit)


def _handbooks_tolerance(formula: Formula) -> str:
    """For a step that is only looked up; empty for any other."""
    if formula.op in PROPERTIES:
        return PROPERTIES[formula.op].tolerance
    return "2%" if formula.op == "lookup" else ""


def _in_working_order(steps: Mapping[str, StepKeys]) -> dict[str, StepKeys]:
    """As declared, except that a step comes before any that uses it."""
    ordered: dict[str, StepKeys] = {}
    waiting = dict(steps)

    def place(name: str) -> None:
        if keys := waiting.pop(name, None):
            texts = [keys.formula, *(need.that for need in keys.requires)]
            texts += [text for method in keys.methods.values() for text in (method.formula, method.to)]
            for used in (used for text in texts for used in names_in(text)):
                place(used)
            ordered[name] = keys

    for name in steps:
        place(name)
    return ordered
