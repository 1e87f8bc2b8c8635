"""Laying an experiment file over the one that it extends, with each run such as T1..T6 written out.

The file that is extended has been checked already. The other has not, so any part of it may be malformed:
such a part is passed on as it is, for the schema to refuse.
"""

from collections.abc import Iterator
from copy import deepcopy
from typing import Any

from reference.documents import Document, Keys, merge
from reference.errors import unknown
from reference.pruning import prune
from reference.runs import expand

_SECTIONS = {
    "rig": "constant",
    "options": "option",
    "readings": "reading",
    "groups": "group",
    "tables": "table",
    "steps": "step",
    "remarks": "remark",
    "plots": "plot",
    "viva": "question",
}
_SOURCES = {"formula", "value", "same_as"}
"""A quantity has its value from one of these."""


def extended(document: Document, base: Document | None) -> Document:
    """The whole experiment that `document` declares."""
    inherited = deepcopy(base.data) if base else {}
    if inherited.get("id") != document.data.get("id"):
        # A sheet's title has to be able to tell the two apart.
        inherited = {key: value for key, value in inherited.items() if key not in ("title", "names", "tags")}
    sections = {key: own for key, own in document.data.items() if key in _SECTIONS and isinstance(own, dict)}
    data = merge(inherited, {key: value for key, value in document.data.items() if key not in sections})
    if data.get("extends") == data.get("id") and "extends" in inherited:
        data["extends"] = inherited["extends"]
    data |= {section: _changed(inherited.get(section, {}), section, document) for section in sections}
    whole = Document(data, (base.places if base else {}) | dict(_places(document)))
    if base:
        changes = sections.get("readings", {}).items()
        prune(whole, base, {name for key, change in changes if change is None for name in expand(key)})
    return whole


def _changed(inherited: dict[str, Any], section: str, document: Document) -> dict[str, Any]:
    """Each line acts in its turn. A new reading goes after the one that the file names before it."""
    entries, order = dict(inherited), list(inherited)
    position = len(order)
    for key, change in document.data[section].items():
        names = expand(key)
        if change is None and inherited and {*order}.isdisjoint(names):
            raise document.error((section, key), unknown(_SECTIONS[section], key, inherited))
        for name in names:
            if name not in order:
                order.insert(position if section == "readings" else len(order), name)
            position = order.index(name) + 1
            earlier = entries.pop(name, {})
            if isinstance(change, dict) and isinstance(earlier, dict):
                entries[name] = merge(_still_holding(earlier, change), change)
            elif change is not None:
                entries[name] = change
    return {name: entries[name] for name in order if name in entries}


def _still_holding(entry: dict[str, Any], change: dict[str, Any]) -> dict[str, Any]:
    """Another formula ends the old one's alternatives and known slips, except those that `change` names."""
    if "value" in change:  # It is now known, and no longer assumed.
        entry = {key: value for key, value in entry.items() if key != "assumed_within"}
    if all(change[key] == entry.get(key) for key in _SOURCES & change.keys()):
        return entry
    kept = {key: value for key, value in entry.items() if key not in (*_SOURCES, "methods")}
    methods, named = entry.get("methods"), change.get("methods")
    if isinstance(methods, dict) and isinstance(named, dict):
        kept["methods"] = {name: method for name, method in methods.items() if name in named}
    return kept


def _places(document: Document) -> Iterator[tuple[Keys, tuple[str, int]]]:
    for keys, place in document.places.items():
        is_entry = len(keys) > 1 and keys[0] in _SECTIONS and isinstance(keys[1], str)
        for path in [(keys[0], name, *keys[2:]) for name in expand(str(keys[1]))] if is_entry else [keys]:
            yield path, place
