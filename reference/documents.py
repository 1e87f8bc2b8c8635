"""YAML files that remember their lines, so that a mistake can be shown where it was made."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, TypeVar, cast, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, WithJsonSchema

from reference.errors import DeclarationError, unknown

Keys = tuple[str | int, ...]
Model = TypeVar("Model", bound=BaseModel)


def as_list(value: Any) -> Any:
    return [part.strip() for part in value.split(",")] if isinstance(value, str) else value


Words = Annotated[tuple[str, ...], BeforeValidator(as_list), WithJsonSchema({"type": ["array", "string"]})]
"""Names, written with commas or as a list."""


class Section(BaseModel):
    """A mapping in a YAML file. Unknown keys are mistakes."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    main_key: ClassVar[str] = ""
    """The key that is meant by someone who writes one value in place of the mapping."""
    elsewhere: ClassVar[dict[str, str]] = {}
    """What to say of a key that belongs in another place."""


@dataclass(frozen=True)
class Document:
    data: dict[str, Any]
    places: dict[Keys, tuple[str, int]]
    """The file and line of each key."""

    @property
    def file(self) -> str:
        return self.places[()][0]

    def error(self, keys: Keys, reason: str) -> DeclarationError:
        while keys not in self.places:
            keys = keys[:-1]
        return DeclarationError(*self.places[keys], reason)

    @contextmanager
    def at(self, *keys: str | int) -> Iterator[None]:
        """Report a ValueError in the block as a mistake at `keys`."""
        try:
            yield
        except DeclarationError:
            raise
        except ValueError as error:
            raise self.error(keys, str(error)) from error

    def over(self, base: "Document") -> "Document":
        """`base`, with the keys that this document gives changed, and those set to `null` taken out."""
        return Document(merge(base.data, self.data), base.places | self.places)

    def parse(self, model: type[Model]) -> Model:
        try:
            return model.model_validate(merge({}, self.data))
        except ValidationError as error:
            fault = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
            raise self.error(fault["loc"], _explain(model, fault)) from error


def merge(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in changes.items():
        if value is None:
            merged.pop(key, None)
        elif isinstance(value, dict):
            merged[key] = merge(base[key] if isinstance(base.get(key), dict) else {}, value)
        else:
            merged[key] = value
    return merged


_WANTED = {
    "float": "a number",
    "finite": "a number",
    "int": "a whole number",
    "bool": "true or false",
    "string_pattern": "small letters, digits and _, with no spaces",
    "string": "one line of text",
    "list": "a list, such as [a, b]",
    "tuple": "a list, such as [a, b]",
    "dict": "keys and values",
    "model": "keys and values",
}


def _explain(model: type[BaseModel], fault: Any) -> str:
    *parents, key = fault["loc"]
    if fault["type"] == "extra_forbidden":
        section = _section_at(model, parents)
        return section.elsewhere.get(key) or unknown("key", key, section.model_fields)
    if fault["type"] == "missing":
        return f"'{key}' is missing."
    if fault["type"] == "model_type" and isinstance(fault["input"], str):
        main = _section_at(model, fault["loc"]).main_key
        return f"'{key}' should be keys and values" + (
            f", such as {{{main}: {fault['input']}}}." if main else "."
        )
    for kind, wanted in _WANTED.items():
        if fault["type"].startswith(kind):
            return f"'{key}' should be {wanted}."
    return f"'{key}': {fault['msg'].removeprefix('Value error, ').replace('Input should', 'it should')}."


def _section_at(model: type[BaseModel], keys: list[str | int]) -> type[Section]:
    kind: Any = model
    for key in keys:
        is_section = isinstance(kind, type) and issubclass(kind, BaseModel)
        if is_section:
            kind = kind.model_fields[key].annotation
            if type(None) in get_args(kind):
                kind = get_args(kind)[0]
        else:
            kind = [argument for argument in get_args(kind) if argument is not ...][-1]
    return cast(type[Section], kind)
