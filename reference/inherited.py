"""Finding what a variant inherits that speaks of something which it has changed, such as a material."""

import math
import re
from collections.abc import Iterator
from typing import Any

from reference.documents import Document, Keys
from reference.experiment import Experiment
from reference.notation import listing

_MATERIALS = re.compile(
    r"\b(?:aluminium|aluminum|asbestos|bakelite|brass|brick|bronze|cement|ceramic|concrete|copper|cork|cotton"
    r"|foam|glass wool|glass|granite|gypsum|iron|magnesia|marble|mica|nichrome|nylon|perspex|plaster|plywood"
    r"|polystyrene|rock wool|rubber|sand|saw ?dust|steel|teflon|thermocol|wood|zinc)\b"
)
_SAYINGS = ("aim", "title", "label", "say", "remark", "material", "ask", "answer", "otherwise")
_ANOTHER_MATERIAL = 1.5
"""A property that changes by more than this factor is no longer that of the same thing."""
_MOST_SHOWN = 4


def doubts_about_inherited(
    own: Document, whole: Document, variant: Experiment, base: Document, original: Experiment
) -> Iterator[str]:
    """`own` is the variant's file, and `whole` that file laid over `base`, which declares `original`."""
    inherited = {
        keys: text for keys, text in _texts(whole.data) if whole.places.get(keys, [own.file])[0] != own.file
    }
    gone = _gone(own, variant, original) or _materials_replaced(own, base)
    for thing in gone:
        stale = [
            f"`{' → '.join(map(str, keys))}`" + f" (“{text}”)" * (len(text) < 50)
            for keys, text in inherited.items()
            if keys[-1] != "material" and re.search(rf"\b{re.escape(thing)}\b", text.lower())
        ]
        if stale:
            more = [f"{len(stale) - _MOST_SHOWN} more"] * (len(stale) > _MOST_SHOWN)
            yield (
                f"{own.file}: {variant.id} seems to have no {thing}, but what it takes from {original.id} "
                f"still speaks of it: {listing([*stale[:_MOST_SHOWN], *more])}. Give those again."
            )
    changed = _other_properties(variant, original)
    for name, step in variant.steps.items():
        if step.handbook and ("steps", name, "handbook", "material") in inherited:
            material = step.handbook.material
            if any(thing in material.lower() for thing in gone) or changed & set(variant.sources(name)):
                yield (
                    f"{own.file}: {variant.id} still holds {name} to the handbook range for {material}. "
                    f"If that no longer holds, give {name} another `handbook`, or `handbook: null`."
                )


def _texts(part: Any, keys: Keys = ()) -> Iterator[tuple[Keys, str]]:
    """All that a file says in words to a student or an examiner."""
    if isinstance(part, dict | list):
        for key, inner in part.items() if isinstance(part, dict) else enumerate(part):
            yield from _texts(inner, (*keys, key))
    elif isinstance(part, str) and keys[-1] in _SAYINGS:
        yield keys, part


def _materials_in(document: Document) -> list[str]:
    texts = [*(text for _, text in _texts(document.data)), *document.data.get("names", ())]
    said = " ".join([str(document.data["id"]).replace("_", " "), *texts])
    return list(dict.fromkeys(_MATERIALS.findall(said.lower())))


def _gone(own: Document, variant: Experiment, original: Experiment) -> list[str]:
    """The materials of the constants that were taken out, given another label, or given a far other value."""
    changed = _other_properties(variant, original)
    gone = []
    for name, before in original.rig.items():
        now = variant.rig.get(name)
        if not now or now.label != before.label or name in changed:
            gone += _MATERIALS.findall(before.label.lower())
    return [thing for thing in dict.fromkeys(gone) if thing not in _materials_in(own)]


def _materials_replaced(own: Document, base: Document) -> list[str]:
    """Where the variant names a new material, those of the original that it does not name."""
    ours, theirs = _materials_in(own), _materials_in(base)
    return [thing for thing in theirs if thing not in ours] if set(ours) - set(theirs) else []


def _other_properties(variant: Experiment, original: Experiment) -> set[str]:
    """The constants that are far from the original's and, unlike a size, have a mass in their unit."""
    return {
        name
        for name, now in variant.rig.items()
        if (before := original.rig.get(name)) and now.unit.dimension[0]
        if isinstance(now.value, float) and isinstance(before.value, float) and now.value * before.value > 0
        if abs(math.log(now.value / before.value)) > math.log(_ANOTHER_MATERIAL)
    }
