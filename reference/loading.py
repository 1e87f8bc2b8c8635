"""Reading a YAML file, as Notepad saves it and as someone who is no programmer types it."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from reference.documents import Document, Keys
from reference.errors import DeclarationError

# Scalars stay text until a schema says what they are, so YAML 1.1 cannot make 0123 octal or 1e-8 a string.
_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_LARGEST = 200_000
_MOST_KEYS = 20_000
_ADVICE = (
    "Indent with spaces, not tabs, leave a space after a key's colon, "
    "and put quotes around % and around text that has a colon or a bracket."
)
_UNSAID = object()
"""A key with nothing after it, as when all its lines are commented out. It changes nothing."""


def read_document(path: Path) -> Document:
    file = str(path)
    try:
        if path.stat().st_size > _LARGEST:
            raise DeclarationError(file, None, f"it is larger than {_LARGEST // 1000} kB.")
        text = _decode(path.read_bytes())
        root = yaml.compose(text, Loader=_Loader)
    except OSError as error:
        raise DeclarationError(file, None, f"it cannot be opened: {error.strerror}.") from error
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        problem = getattr(error, "problem", None) or "it has a character that YAML does not allow"
        raise DeclarationError(file, mark.line + 1 if mark else None, f"{problem}. {_ADVICE}") from error
    if not isinstance(root, yaml.MappingNode):
        raise DeclarationError(file, 1, "it should be lines of the form `key: value`.")
    reader = _Reader(file, text)
    return Document(reader.convert(root, ()), reader.places)


def read_opening(path: Path) -> dict[str, Any]:
    """The keys before the first blank line of one of our own files, far sooner than all of them."""
    opening: dict[str, Any] = yaml.load(path.read_text("utf-8").partition("\n\n")[0], _Loader)
    return opening


def _decode(data: bytes) -> str:
    """Notepad saves UTF-8, UTF-16 or the Windows code page, and a rubric has ° in it."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


class _Reader:
    def __init__(self, file: str, text: str) -> None:
        self.file = file
        self.lines = text.splitlines()
        self.places: dict[Keys, tuple[str, int]] = {(): (file, 1)}

    def error(self, node: yaml.Node, reason: str) -> DeclarationError:
        return DeclarationError(self.file, node.start_mark.line + 1, reason)

    def convert(self, node: yaml.Node, keys: Keys) -> Any:
        if len(keys) > 12 or len(self.places) > _MOST_KEYS:
            raise self.error(node, "it is nested or repeated too deeply.")
        if isinstance(node, yaml.ScalarNode):
            if node.style:
                return node.value
            return None if node.value in ("null", "~") else node.value or _UNSAID
        children = {}
        for key, marker, value in self.children(node):
            path = (*keys, key)
            if path in self.places:
                raise self.error(marker, f"'{key}' is also on line {self.places[path][1]}.")
            self.places[path] = (self.file, marker.start_mark.line + 1)
            if (converted := self.convert(value, path)) is not _UNSAID:
                children[key] = converted
        return list(children.values()) if isinstance(node, yaml.SequenceNode) else children

    def children(self, node: yaml.Node) -> Iterator[tuple[str | int, yaml.Node, yaml.Node]]:
        """Each one's key, the node that gives its line, and its value."""
        if isinstance(node, yaml.SequenceNode):
            return ((index, child, child) for index, child in enumerate(node.value))
        return ((str(key.value), key, value) for key, value in self.rejoined(node.value))

    def rejoined(self, pairs: list[tuple[yaml.Node, yaml.Node]]) -> list[tuple[yaml.Node, yaml.Node]]:
        """YAML cuts `{formula: mean(T1, T2)}` at the comma, and takes `T2)` for a key with no value."""
        whole: list[tuple[yaml.Node, yaml.Node]] = []
        for key, value in pairs:
            if value.value != "" or not _is_plain(value) or self.after(key).lstrip().startswith(":"):
                whole.append((key, value))
            elif re.match(r"[a-z_]+:", str(key.value), re.IGNORECASE):
                raise self.error(key, f"'{key.value}' needs a space after its colon.")
            elif whole and _is_plain(start := whole[-1][1]) and start.value and _is_plain(key):
                comma = "," if self.after(start).startswith(f",{key.value[:1]}") else ", "
                text = f"{start.value}{comma}{key.value}"
                whole[-1] = whole[-1][0], yaml.ScalarNode(start.tag, text, start.start_mark, key.end_mark)
            else:
                raise self.error(key, f"'{key.value}' needs a colon and a value.")
        return whole

    def after(self, node: yaml.Node) -> str:
        """The rest of the line on which it ends."""
        end = node.end_mark
        return "".join(self.lines[end.line : end.line + 1])[end.column :]


def _is_plain(node: yaml.Node) -> bool:
    """True of text that has no quotes around it."""
    return isinstance(node, yaml.ScalarNode) and not node.style
