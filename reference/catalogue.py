"""The built-in experiments, and a course's own beside them."""

from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from reference.building import build_experiment
from reference.declaration import ExperimentFile
from reference.documents import Document
from reference.errors import DeclarationError, unknown
from reference.experiment import Experiment
from reference.extending import extended
from reference.loading import read_document

_HERE = Path(__file__).parent


class _Declared(NamedTuple):
    whole: Document
    """With all that it takes from the experiment that it extends."""
    experiment: Experiment


@cache
def _shared() -> ExperimentFile:
    return read_document(_HERE / "shared_quantities.yaml").parse(ExperimentFile)


@cache
def _built_in() -> Mapping[str, _Declared]:
    # File names start with their place in the manual, which is the order that users see.
    return _resolve(map(read_document, sorted((_HERE / "experiments").glob("*.yaml"))), {})


def built_in() -> Mapping[str, Experiment]:
    return with_course([])


def with_course(documents: Iterable[Document]) -> Mapping[str, Experiment]:
    """The built-in experiments and those that `documents` declare. A built-in id changes that experiment."""
    return {name: one.experiment for name, one in {**_built_in(), **_resolve(documents, _built_in())}.items()}


def _resolve(documents: Iterable[Document], earlier: Mapping[str, _Declared]) -> dict[str, _Declared]:
    """Each experiment by its id. One that is extended is built first, so its mistakes are shown in it."""
    files: dict[str, Document] = {}
    for document in documents:
        if not (name := str(document.data.get("id") or "")):
            raise document.error((), "an experiment needs a line such as `id: our_rig`.")
        if name in files:
            raise document.error(("id",), f"'{name}' is also declared in {files[name].file}.")
        files[name] = document
    built: dict[str, _Declared] = {}

    def declared(name: str, below: tuple[str, ...]) -> _Declared:
        if name not in files or (name in below and name in earlier):
            return earlier[name]
        document = files[name]
        parent = str(document.data.get("extends") or (name if name in earlier else ""))
        if name in below:
            raise document.error(("extends",), f"'{name}' ends up extending itself.")
        if parent and parent not in files and parent not in earlier:
            raise document.error(("extends",), unknown("experiment", parent, [*earlier, *files]))
        if name not in built:
            built[name] = _build(document, declared(parent, (*below, name)).whole if parent else None)
        return built[name]

    return {name: declared(name, ()) for name in files}


def _build(document: Document, base: Document | None) -> _Declared:
    try:
        whole = extended(document, base)
        return _Declared(whole, build_experiment(whole, _shared()))
    except DeclarationError as error:
        if not base or error.file == document.file:
            raise
        # The inherited line was right where it stood, and the lecturer may not even be able to open it.
        keys = next(keys for keys, place in base.places.items() if place == (error.file, error.line))
        part = " → ".join(map(str, keys[:4]))
        raise document.error(
            ("extends",),
            f"`{part}`, which it takes from {base.data['id']}, no longer fits: {error.reason} "
            "Give that part again in this file, or take it out with `null`.",
        ) from error
