"""Setting one value in a YAML file. Every other character stays as a person typed it.

A library that loads and dumps the file would reflow it, and would write `null`, which here takes a key out,
as a blank, which changes nothing.
"""

import json
import re
from collections.abc import Sequence

import yaml

_PLAIN = re.compile(r"[\w.±°+][\w.±°+%/·^()⁻¹²³⁴ -]*")


def with_value(text: str, keys: Sequence[str], value: str | Sequence[str]) -> str:
    """An empty value leaves the key with nothing after it, so that the default holds again."""
    ending = "\r\n" if "\r\n" in text else "\n"
    return _set(text.replace("\r\n", "\n").rstrip("\n") + "\n", keys, _written(value)).replace("\n", ending)


def _written(value: str | Sequence[str]) -> str:
    if not isinstance(value, str):
        return f"[{', '.join(map(_written, value))}]"
    is_plain = not value or (_PLAIN.fullmatch(value) and value != "null")
    return value if is_plain else json.dumps(value, ensure_ascii=False)


def _set(text: str, keys: Sequence[str], value: str) -> str:
    parent, node, in_flow = None, yaml.compose(text, Loader=yaml.BaseLoader), False
    assert node
    for depth, name in enumerate(keys):
        pairs = node.value if isinstance(node, yaml.MappingNode) else []
        found = next((pair for pair in pairs if pair[0].value == name), None)
        if not found:
            return _added(text, parent, node, keys[depth:], value, in_flow) if value else text
        in_flow = isinstance(node, yaml.MappingNode) and bool(node.flow_style)
        parent, node = found
    assert parent
    return _replaced(text, parent, node, value)


def _added(
    text: str, key: yaml.Node | None, node: yaml.Node, keys: Sequence[str], value: str, in_flow: bool
) -> str:
    """The text with new `keys` in the mapping `node`, which stands under `key` or is the whole file."""
    *above, last = keys
    pair = "".join(f"{name}: {{" for name in above) + f"{last}: {value}" + "}" * len(above)
    is_mapping = isinstance(node, yaml.MappingNode)
    if isinstance(node, yaml.MappingNode) and node.flow_style:
        at = text.index("{", node.start_mark.index) + 1
        return f"{text[:at]}{pair}{', ' * bool(node.value)}{text[at:]}"
    if not key:
        return f"{text}{' ' * node.start_mark.column}{pair}\n"
    if in_flow or (node.value and not is_mapping):
        return _replaced(text, key, node, f"{{{pair}}}")
    indent = node.value[0][0].start_mark.column if is_mapping else key.start_mark.column + 2
    at = text.index("\n", key.end_mark.index) + 1
    return f"{text[:at]}{' ' * indent}{pair}\n{text[at:]}"


def _replaced(text: str, key: yaml.Node, node: yaml.Node, value: str) -> str:
    """Any comments among the lines of the old value move above its key."""
    start = text.index(":", key.end_mark.index) + 1
    is_a_block = isinstance(node, yaml.SequenceNode) and not node.flow_style
    end = (node.value[-1] if is_a_block else node).end_mark.index
    old, line = text[start:end], text.rfind("\n", 0, key.start_mark.index) + 1
    comments = re.findall(r"(?<=\s)#.*\n", old)
    above = "".join(" " * key.start_mark.column + comment for comment in comments)
    gap = " " * bool(value or text[end] not in " \n")
    return f"{text[:line]}{above}{text[line:start]}{gap}{value}{text[end:]}"
