"""From an experiment file to an `Experiment`, refusing any mistake with its line."""

import keyword
import re
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from reference import dimensions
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
)
from reference.documents import Document, Keys
from reference.errors import unknown
from reference.experiment import (
    STANDARD,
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
from reference.formulas import Formula, named, number, parse_formula
from reference.quantities import Quantity
from reference.series import Series
from reference.units import TEMPERATURE, parse_unit

Declared = TypeVar("Declared", bound=QuantityKeys)
Built = TypeVar("Built", bound=Quantity)

_RUN = re.compile(r"([A-Za-z_]+)(\d{1,2}) ?\.\. ?\1(\d{1,2})")
_FLAGS = {"asked", "final", "average", "once", "estimate", "either_sign", "or_percent", "series"}


def expand(names: str) -> tuple[str, ...]:
    """`T1..T3, T7` as T1, T2, T3 and T7."""
    expanded = []
    for name in map(str.strip, names.split(",")):
        run = _RUN.fullmatch(name)
        expanded += [f"{run[1]}{n}" for n in range(int(run[2]), int(run[3]) + 1)] if run else [name]
    return tuple(expanded)


def build_experiment(document: Document, shared: ExperimentFile) -> Experiment:
    """`shared` holds the quantities that `like` can name."""
    return _Builder(document, shared).experiment()


class _Builder:
    def __init__(self, document: Document, shared: ExperimentFile) -> None:
        self.document = document
        self.file = document.parse(ExperimentFile)
        self.shared = shared
        self.known: dict[str, Quantity] = {}
        self.options: dict[str, Option] = {}

    def experiment(self) -> Experiment:
        file, shared = self.file, self.shared
        rig = self.section("rig", file.rig, shared.rig, self.constant)
        self.options = {name: self.option(name, keys, rig) for name, keys in file.options.items()}
        readings = self.section("readings", file.readings, shared.readings, self.reading)
        groups = {name: self.group(name, keys, readings) for name, keys in file.groups.items()}
        steps = self.section("steps", file.steps, shared.steps, self.step)
        if not readings or not steps:
            raise self.document.error((), "an experiment needs `readings` and `steps`.")
        return Experiment(
            id=file.id,
            title=file.title or file.id.replace("_", " ").capitalize(),
            aim=file.aim,
            names=file.names,
            extends=file.extends,
            rig=rig,
            options=self.options,
            readings=readings,
            times=self.times(readings),
            groups=groups,
            steps=steps,
            remarks={name: self.remark(name, keys) for name, keys in file.remarks.items()},
            plots=tuple(self.plot(name, keys) for name, keys in file.plots.items()),
        )

    def section(
        self,
        section: str,
        declared: Mapping[str, Declared],
        shared: Mapping[str, Declared],
        build: Callable[[str, Declared, Keys], Built],
    ) -> dict[str, Built]:
        """Build each quantity, with `like` filled in and runs such as T1..T12 written out."""
        built = {}
        for key, keys in declared.items():
            if keys.like:
                if keys.like not in shared:
                    raise self.document.error((section, key, "like"), unknown("quantity", keys.like, shared))
                own = {field: getattr(keys, field) for field in keys.model_fields_set}
                keys = shared[keys.like].model_copy(
                    update=own | {"names": shared[keys.like].names + keys.names}
                )
            for name in expand(key):
                built[name] = self.known[name] = build(name, keys, (section, key))
        return built

    def basics(self, name: str, keys: QuantityKeys, place: Keys) -> dict[str, Any]:
        if not name.isidentifier() or keyword.iskeyword(name) or name == "pi":
            raise self.document.error(place, f"'{name}' cannot be a name in a formula; use letters and _.")
        if name in self.known:
            raise self.document.error(place, f"'{name}' is declared twice.")
        if (unit := parse_unit(keys.unit)) is None:
            raise self.document.error((*place, "unit"), f"'{keys.unit}' is not a unit that is known here.")
        label, symbol, *names = (
            text.replace("{n}", _ordinal(name)) for text in (keys.label, keys.symbol, *keys.names)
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
            elif keys.value is None or (not keys.unit and re.search(r"\d\s+[^\d\s]", keys.value)):
                raise ValueError(f"{name} needs a `value` and, unless it is a pure number, a `unit`.")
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
            **basics, resolution=resolution, usual=usual, series=keys.series, optional=keys.optional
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
        others = [self.method(m, its, (*place, "methods", m), quantity) for m, its in keys.methods.items()]
        with self.document.at(*place, "tolerance"):
            usual = "0.3 K" if quantity.unit.dimension == TEMPERATURE else "1%"
            tolerance = quantity.tolerance_from(keys.tolerance or usual)
        requires = tuple(
            (self.formula(need.that, (*place, "requires", n, "that")), need.otherwise)
            for n, need in enumerate(keys.requires)
        )
        handbook = None
        if keys.handbook and (
            ends := self.span(quantity, (keys.handbook.low, keys.handbook.high), (*place, "handbook"))
        ):
            handbook = Handbook(keys.handbook.material, *ends)
        methods = (Method(name=STANDARD, formula=formula), *others)
        flags = {flag: getattr(keys, flag) for flag in _FLAGS}
        return Step(
            **basics, **flags, methods=methods, tolerance=tolerance, requires=requires, handbook=handbook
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
            formula = parse_formula(text)
            ordinal = _ordinal(owner or (result.id if result else ""))
            if ordinal and "n" in formula.names and "n" not in self.known:
                formula = formula.replaced(named("n"), number(int(ordinal)))
            if result:
                dimensions.check(formula, result, self.known)
            else:
                dimensions.kind_of(formula, self.known)
        return formula

    def remark(self, name: str, keys: RemarkKeys) -> Remark:
        when = self.formula(keys.when, ("remarks", name, "when")) if keys.when else None
        rank = {who: self.formula(text, ("remarks", name, "rank", who)) for who, text in keys.rank.items()}
        return Remark(name, keys.say, when, rank)

    def plot(self, name: str, keys: PlotKeys) -> Plot:
        x, y = (self.axis(axis, ("plots", name, which)) for which, axis in (("x", keys.x), ("y", keys.y)))
        lines = []
        for n, line in enumerate(keys.lines):
            with self.document.at("plots", name, "lines", n):
                along, up = parse_formula(line.x), parse_formula(line.y)
                dimensions.check(along, x, self.known)
                dimensions.check(up, y, self.known | ({"x": x} if line.style == "curve" else {}))
            lines.append(Line(line.label, along, up, line.style))
        return Plot(name, keys.title, x, y, tuple(lines))

    def axis(self, keys: AxisKeys, place: Keys) -> Quantity:
        if (unit := parse_unit(keys.unit)) is None:
            raise self.document.error(place, f"'{keys.unit}' is not a unit that is known here.")
        return Quantity(id=f"the {place[-1]} axis", label=keys.label, symbol="", unit=unit)


def _ordinal(name: str) -> str:
    """The 7 of T7, which stands for `n` in a run such as T1..T12."""
    return name[len(name.rstrip("0123456789")) :]
