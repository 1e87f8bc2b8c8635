"""One trial's working: what the readings give, what the student wrote, and every accepted way between."""

import math
from collections.abc import Iterator, Mapping
from itertools import chain, islice, product, zip_longest

from grader.marking.marks import Mark
from grader.marking.ways import NO_FAULTS, NO_LEEWAY, Leeway, Shown, Unshown, Way, Written
from reference.columns import down_the_trials
from reference.engine import Setup, Solution, evaluate, starting_values
from reference.experiment import Column, Method, Step
from reference.formulas import NO_VALUE, Values
from reference.quantities import Tolerance
from reference.series import Series, Value

_MOST_WAYS = 48
_MOST_COMBINATIONS = 192


class Working:
    """Steps are entered in order, each as `shown` or `unshown`."""

    def __init__(
        self,
        number: int,
        setup: Setup,
        tolerances: Mapping[str, Tolerance],
        readings: Values,
        solution: Solution,
        idle: frozenset[str] = frozenset(),
    ) -> None:
        self.number = number
        self.setup = setup
        self.tolerances = tolerances
        self.readings = readings
        self.solution = solution
        self.idle = idle
        """The steps that are zero or undefined because the trial was taken at no load."""
        self.marks: dict[str, Mark] = {}
        self.values: dict[str, Value] = starting_values(setup, readings)
        """The student's own values, with the steps that they do not show worked out from those they do."""
        self.written: dict[str, Written] = {}
        self.against_time: set[str] = set()
        """The steps that the sheet shows against time."""
        self._faults: dict[str, frozenset[str]] = {}
        self._followed: dict[str, tuple[Value | None, frozenset[str]]] = {}
        self._ways: dict[str, list[Way]] = {}
        self._sources: dict[str, list[Way]] = {}
        self._offered: dict[str, list[Way]] = {}

    def method(self, name: str) -> Method | None:
        """The first accepted method that the student has the inputs for."""
        for method in self.setup.methods[name]:
            if self.values.keys() >= method.needs:
                return method
        return None

    def follow(self, step: Step) -> tuple[Value | None, frozenset[str]]:
        """What the first method gives from the student's own values, and the wrong steps behind that."""
        if step.id not in self._followed:
            self._followed[step.id] = self._follow(step)
        return self._followed[step.id]

    def _follow(self, step: Step) -> tuple[Value | None, frozenset[str]]:
        if not (method := self.method(step.id)):
            return None, NO_FAULTS
        faults = NO_FAULTS
        for name in self._faults:
            if name in method.needs:
                faults |= self._faults[name]
        try:
            return evaluate(method, self.values), faults
        except NO_VALUE:
            return None, faults

    def is_surely_carried(self, name: str) -> bool:
        """Whether every accepted way to a step goes through a carried value that the sheet shows."""
        if name in self.written:
            mark = self.marks.get(name)  # The rule of evidence may have passed it over.
            return mark is not None and bool(mark.carried_from) and not mark.number_is_wrong
        if name not in self.setup.methods:
            return False
        usable = [method for method in self.setup.methods[name] if self.values.keys() >= method.needs]
        return all(any(map(self.is_surely_carried, m.needs & self._faults.keys())) for m in usable)

    def unshown(self, step: Step) -> None:
        value, faults = self.follow(step)
        if value is not None and step.id not in self.against_time:
            self._enter(step.id, value, faults)

    def shown(self, mark: Mark, written: Written) -> None:
        self.written[mark.step.id] = written = written.facing(mark.expected or 0)
        self._enter(mark.step.id, written.value, mark.faults)

    def shown_against_time(self, mark: Mark, column: Series) -> None:
        self.against_time.add(mark.step.id)
        self._enter(mark.step.id, column, mark.faults)

    def offer(self, name: str, way: Way) -> None:
        """Let later steps start from a value that the student had from outside this trial."""
        self._offered.setdefault(name, []).append(way)
        self._sources.pop(name, None)

    def _enter(self, name: str, value: Value, faults: frozenset[str]) -> None:
        self.values[name] = value
        if faults:
            self._faults[name] = faults

    def ways(self, step: Step) -> list[Way]:
        """Every accepted way to `step`: each method, from each value that its inputs may have had."""
        if step.id not in self._ways:
            self._ways[step.id] = list(self._find_ways(step))
        return self._ways[step.id]

    def _find_ways(self, step: Step) -> Iterator[Way]:
        usual, steps, values = self.method(step.id), self.setup.experiment.steps, self.values
        for method in self.setup.methods[step.id]:
            fixed: dict[str, Value] = {}
            varied, faults = [], NO_FAULTS
            for name in method.names:
                if name in steps and not isinstance(values.get(name), Series):
                    varied.append(name)
                elif name in values:
                    fixed[name] = values[name]
                    if name in self._faults:
                        faults |= self._faults[name]
            if len(fixed) + len(varied) < len(method.names):
                continue
            choice = {} if method is usual else {step.id: method.name}
            for sources in _combinations([self.sources(name) for name in varied]):
                if way := _make_way(method, fixed, faults, varied, sources, choice):
                    yield way

    def sources(self, name: str) -> list[Way]:
        """The values that the student may have had in hand for an earlier step, their own first."""
        if name not in self._sources:
            distinct: dict[tuple[str, frozenset[str]], Way] = {}
            for way in chain(
                self._find_sources(self.setup.experiment.steps[name]), self._offered.get(name, ())
            ):
                distinct.setdefault((f"{way.value:.4g}", way.faults), way)
            self._sources[name] = _of_each_kind(list(distinct.values()))[:_MOST_WAYS]
        return self._sources[name]

    def _find_sources(self, step: Step) -> Iterator[Way]:
        mark = self.marks.get(step.id)
        if mark and step.id in self.written:
            # Nothing is carried from a zero: a page of zeros would otherwise be right from its second step.
            if self.written[step.id].number or not mark.faults:
                yield self.as_written(step.id)
                if mark.value and mark.value * self.written[step.id].value < 0:
                    yield Way(mark.value, mark.faults, self.as_written(step.id).leeway)  # with its own sign
            if not mark.faults and mark.expected is not None:
                yield Way(mark.expected)
            # A constant that is shown for one stream may have been looked up again for the other.
            if not (mark.number_is_wrong or (step.is_constant and step.methods[1:])):
                return
        # A wrong cell may have been miscopied from working that was right.
        is_shown_elsewhere = any(step.id not in way.faults for way in self._offered.get(step.id, ()))
        estimated = self.tolerances[step.id] if step.estimate and not is_shown_elsewhere else None
        for way in self.ways(step):
            if not (way.method and way.method.if_shown):
                yield Unshown(way, step, estimated)

    def as_written(self, name: str) -> Way:
        mark = self.marks[name]
        return Shown(mark, self.written[name], self.follow(mark.step)[0])


def enter_column(column: Column, trials: list[Working]) -> None:
    """Give each trial the student's own values from all of them, with every mistake that is among those."""
    values = down_the_trials(column.of, [trial.values for trial in trials])
    faults = NO_FAULTS.union(*(trial._faults.get(column.of, ()) for trial in trials))
    for trial in trials:
        trial._enter(column.id, values, faults)


def _of_each_kind(ways: list[Way]) -> list[Way]:
    """Each choice of methods and mistakes takes its turn, so that cutting the list short loses none."""
    if len(ways) < 3:
        return ways
    kinds: dict[object, list[Way]] = {}
    for way in ways:
        kinds.setdefault((*way.choices.items(), way.faults), []).append(way)
    return [way for turn in zip_longest(*kinds.values()) for way in turn if way]


def _combinations(sources: list[list[Way]]) -> Iterator[tuple[Way, ...]]:
    """Where there are too many, the input with the most values gives up its last."""
    sizes = [len(ways) for ways in sources]
    while math.prod(sizes) > _MOST_COMBINATIONS:
        sizes[sizes.index(max(sizes))] -= 1
    return product(*map(islice, sources, sizes))


def _make_way(
    method: Method,
    fixed: Values,
    faults: frozenset[str],
    names: list[str],
    sources: tuple[Way, ...],
    choices: Mapping[str, str],
) -> Way | None:
    values, inputs = {**fixed}, {}
    for index, name in enumerate(names):
        way = inputs[name] = sources[index]
        values[name] = way.value
        if way.faults:
            faults |= way.faults
        if way.choices:
            choices = {**way.choices, **choices}
    try:
        value = evaluate(method, values)
        own = Leeway(spread=abs(method.formula.evaluate(values) - value)) if method.to else NO_LEEWAY
    except NO_VALUE:
        return None
    return None if isinstance(value, Series) else Way(value, faults, own, method, inputs, values, choices)
