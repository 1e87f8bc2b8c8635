"""YAML files that remember their lines, so that a mistake can be shown where it was made."""

import codecs
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar, get_args

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError

from reference.errors import DeclarationError, unknown

Keys = tuple[str | int, ...]
Model = TypeVar("Model", bound=BaseModel)

# Scalars stay text until a schema says what they are, so YAML 1.1 cannot make 0123 octal or 1e-8 a string.
_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_LARGEST = 200_000
_MOST_KEYS = 20_000


class Section(BaseModel):
    """A mapping in a YAML file. Unknown keys are mistakes."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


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
        return Document(_merge(base.data, self.data), base.places | self.places)

    def parse(self, model: type[Model]) -> Model:
        try:
            return model.model_validate(_merge({}, self.data))
        except ValidationError as error:
            fault = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
            raise self.error(fault["loc"], _explain(model, fault)) from error


def read_document(path: Path) -> Document:
    file = str(path)
    try:
        if path.stat().st_size > _LARGEST:
            raise DeclarationError(file, None, f"it is larger than {_LARGEST // 1000} kB.")
        root = yaml.compose(_decode(path.read_bytes()), Loader=_Loader)
    except OSError as error:
        raise DeclarationError(file, None, f"it cannot be opened: {error.strerror}.") from error
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        problem = getattr(error, "problem", None) or "it has a character that YAML does not allow"
        advice = "Indent with spaces, not tabs, and put quotes around text that has a colon or a bracket."
        raise DeclarationError(file, mark.line + 1 if mark else None, f"{problem}. {advice}") from error
    if not isinstance(root, yaml.MappingNode):
        raise DeclarationError(file, 1, "it should be lines of the form `key: value`.")
    places: dict[Keys, tuple[str, int]] = {(): (file, 1)}
    return Document(_convert(root, (), file, places), places)


def _decode(data: bytes) -> str:
    """Notepad saves UTF-8, UTF-16 or the Windows code page, and a rubric has ° in it."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def _convert(node: yaml.Node, keys: Keys, file: str, places: dict[Keys, tuple[str, int]]) -> Any:
    if len(keys) > 12 or len(places) > _MOST_KEYS:
        raise DeclarationError(file, node.start_mark.line + 1, "it is nested or repeated too deeply.")
    if isinstance(node, yaml.ScalarNode):
        if node.style:
            return node.value
        return None if node.value in ("null", "~") else node.value or _UNSAID
    is_list = isinstance(node, yaml.SequenceNode)
    children = {}
    for index, child in enumerate(node.value):
        marker, key, value = (child, index, child) if is_list else (child[0], str(child[0].value), child[1])
        path, line = (*keys, key), marker.start_mark.line + 1
        if path in places:
            raise DeclarationError(file, line, f"'{key}' is also on line {places[path][1]}.")
        places[path] = (file, line)
        if (converted := _convert(value, path, file, places)) is not _UNSAID:
            children[key] = converted
    return list(children.values()) if is_list else children


_UNSAID = object()
"""A key with nothing after it, as when all its lines are commented out. It changes nothing."""


def _merge(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in changes.items():
        if value is None:
            merged.pop(key, None)
        elif isinstance(value, dict):
            merged[key] = _merge(base[key] if isinstance(base.get(key), dict) else {}, value)
        else:
            merged[key] = value
    return merged


_WANTED = {
    "float": "a number",
    "finite": "a number",
    "int": "a whole number",
    "bool": "true or false",
    "string": "one line of text",
    "list": "a list, such as [a, b]",
    "tuple": "a list, such as [a, b]",
    "dict": "keys and values",
    "model": "keys and values, such as {points: 2}",
}


def _explain(model: type[BaseModel], fault: Any) -> str:
    *parents, key = fault["loc"]
    if fault["type"] == "extra_forbidden":
        return unknown("key", key, _keys_at(model, parents))
    if fault["type"] == "missing":
        return f"'{key}' is missing."
    if wanted := _WANTED.get(fault["type"].split("_")[0]):
        return f"'{key}' should be {wanted}."
    return f"'{key}': {fault['msg'].removeprefix('Value error, ').replace('Input should', 'it should')}."


def _keys_at(model: type[BaseModel], keys: list[str | int]) -> list[str]:
    kind: Any = model
    for key in keys:
        is_section = isinstance(kind, type) and issubclass(kind, BaseModel)
        if is_section:
            kind = kind.model_fields[key].annotation
            if type(None) in get_args(kind):
                kind = get_args(kind)[0]
        else:
            kind = [argument for argument in get_args(kind) if argument is not ...][-1]
    return list(kind.model_fields)
