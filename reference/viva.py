"""Questions for the viva: their keys in an experiment file or a rubric, and checking them."""

import json
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import Field

from reference import dimensions
from reference.documents import Document, Section, Words, as_list, merge
from reference.errors import DeclarationError, unknown
from reference.experiment import Experiment
from reference.formulas import Formula, Values, names_in, parse_formula
from reference.loading import read_document
from reference.notation import with_unit
from reference.quantities import Quantity
from reference.shapes import has_several
from reference.units import declared_unit

SLIP_KINDS = (
    *("unit", "temperature_scale", "radius_diameter", "log_base", "formula", "wrong_input"),
    *("method", "sign", "transcription", "rounding", "unexplained"),
)
HANDBOOK = "handbook"
"""The remark that a result lies outside the handbook's range."""

_IN_BRACES = re.compile(r"\{([^{}]*)\}")
_DIGITS = 3


class VivaKeys(Section):
    main_key = "ask"

    ask: str = Field("", description="The question. {k} is the student's k, as they wrote it.")
    answer: str = Field("", description="For the examiner. {2 * Q in W} is worked out from the readings.")
    slip: Words = Field((), description="Ask it only of a student who made one of these kinds of slip.")
    step: Words = Field((), description="Ask it only of a student who has one of these steps wrong.")
    remark: str = Field("", description="Ask it only where this remark, or `handbook`, applies.")
    when: str = Field("", description="Ask it only where the student's values pass this test.")


class Amount(NamedTuple):
    """What stands between a pair of braces."""

    formula: Formula
    quantity: Quantity

    def written(self, values: Values) -> str:
        return with_unit(
            self.quantity.outside(self.formula.evaluate(values)), self.quantity.unit.text, _DIGITS
        )


@dataclass(frozen=True)
class Sentence:
    """Text with numbers to be filled in."""

    parts: tuple[str | Amount, ...]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(name for part in self.parts if isinstance(part, Amount) for name in part.formula.names)

    def filled(self, values: Values) -> str:
        """Raises KeyError, or one of `NO_VALUE`, where `values` do not give a number."""
        return "".join(part if isinstance(part, str) else part.written(values) for part in self.parts)


@dataclass(frozen=True, eq=False, kw_only=True)
class VivaQuestion:
    id: str
    ask: Sentence
    answer: Sentence
    slips: tuple[str, ...]
    steps: tuple[str, ...]
    remark: str
    when: Formula | None

    @property
    def is_about_a_mistake(self) -> bool:
        return bool(self.slips or self.steps)


def with_viva(experiment: Experiment, document: Document) -> Experiment:
    """`experiment` with the questions of `document`, less those that it inherits and that no longer fit."""
    fitting = {}
    for name, keys in document.data.get("viva", {}).items():
        try:
            _question(name, VivaKeys.model_validate(merge({}, keys)), experiment, document)
            fitting[name] = keys
        except DeclarationError:
            if document.places["viva", name][0] == document.file:
                raise
    places = {keys: place for keys, place in document.places.items() if keys[:1] in ((), ("viva",))}
    return replace(experiment, viva=Document({"viva": fitting}, places).over(_for_any_experiment()))


@cache
def _for_any_experiment() -> Document:
    return read_document(Path(__file__).with_name("viva.yaml"))


def without_viva(path: Path) -> bytes:
    """A YAML file as students may have it. JSON is YAML too."""
    data = read_document(path).data
    if data.pop("viva", None) is None:
        return path.read_bytes()
    return json.dumps(data, ensure_ascii=False, indent=0).encode()


def names_behind(question: Mapping[str, Any]) -> set[str]:
    """The quantities that a question's keys, as yet unchecked, refer to."""
    inside = _IN_BRACES.findall(f"{question.get('ask', '')} {question.get('answer', '')}")
    formulas = [question.get("when"), *(_formula_and_unit(text)[0] for text in inside)]
    return {name for text in formulas for name in names_in(text)} | set(as_list(question.get("step", ())))


def build_viva(
    experiment: Experiment, declared: Mapping[str, VivaKeys], document: Document
) -> tuple[VivaQuestion, ...]:
    """The questions, with any mistake refused at its line of `document`."""
    return tuple(_question(name, keys, experiment, document) for name, keys in declared.items())


def _question(name: str, keys: VivaKeys, experiment: Experiment, document: Document) -> VivaQuestion:
    if not keys.ask:
        raise document.error(("viva", name), "'ask' is missing.")
    own_kinds = [method.kind for step in experiment.steps.values() for method in step.methods]
    for key, what, given, known in (
        ("slip", "kind of slip", keys.slip, list(dict.fromkeys([*SLIP_KINDS, *own_kinds]))),
        ("step", "step", keys.step, list(experiment.steps)),
        ("remark", "remark", [keys.remark] if keys.remark else [], [*experiment.remarks, HANDBOOK]),
    ):
        for one in given:
            if one not in known:
                raise document.error(("viva", name, key), unknown(what, one, known))

    def read(key: str, reader: Callable[[str, Mapping[str, Quantity]], Any]) -> Any:
        with document.at("viva", name, key):
            return reader(getattr(keys, key), experiment.declared)

    return VivaQuestion(
        id=name,
        ask=read("ask", _sentence),
        answer=read("answer", _sentence),
        slips=keys.slip,
        steps=keys.step,
        remark=keys.remark,
        when=read("when", _one_value) if keys.when else None,
    )


def _sentence(text: str, quantities: Mapping[str, Quantity]) -> Sentence:
    pieces = _IN_BRACES.split(" ".join(text.split()))
    if any(brace in words for words in pieces[::2] for brace in "{}"):
        raise ValueError("its braces do not pair up. Write a value as {k}, or a formula as {2 * Q in W}.")
    return Sentence(tuple(_amount(piece, quantities) if n % 2 else piece for n, piece in enumerate(pieces)))


def _formula_and_unit(text: str) -> tuple[str, str]:
    formula, _, unit = text.partition(" in ")
    return formula.strip(), unit.strip()


def _amount(text: str, quantities: Mapping[str, Quantity]) -> Amount:
    source, unit_text = _formula_and_unit(text)
    formula = _one_value(source, quantities)
    if formula.op == "name" and not unit_text:
        return Amount(formula, quantities[formula.name])
    unit = declared_unit(unit_text)
    is_a_difference = not dimensions.kind_of(formula, quantities).celsius
    quantity = Quantity(id=f"{{{text}}}", label="", symbol="", unit=unit, difference=is_a_difference)
    try:
        dimensions.check(formula, quantity, quantities)
    except ValueError as error:
        advice = "" if unit_text else " Give its unit after `in`, as in {2 * Q in W}."
        raise ValueError(f"{error}{advice}") from error
    return Amount(formula, quantity)


def _one_value(text: str, quantities: Mapping[str, Quantity]) -> Formula:
    formula = parse_formula(text)
    dimensions.kind_of(formula, quantities)
    if has_several(formula, quantities):
        raise ValueError(f"'{text}' gives several values. Take one, with mean( ), first( ) or last( ).")
    return formula
