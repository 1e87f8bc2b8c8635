"""The manual's experiments, the library of others that a course may take, and a course's own."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from reference.building import build_experiment
from reference.declaration import ExperimentFile
from reference.documents import Document
from reference.errors import DeclarationError, unknown
from reference.experiment import Experiment
from reference.extending import extended
from reference.inherited import doubts_about_inherited
from reference.loading import read_document, read_opening

_HERE = Path(__file__).parent


class Listing(NamedTuple):
    """An experiment of the library, as far as the opening lines of its file tell."""

    id: str
    title: str
    aim: str
    names: tuple[str, ...]
    extends: str | None
    path: Path


class _Declared(NamedTuple):
    whole: Document
    """With all that it takes from the experiment that it extends."""
    experiment: Experiment


@cache
def library() -> Mapping[str, Listing]:
    """The experiments that come with the grader but are not in the default course, by id."""
    openings = {path: read_opening(path) for path in sorted((_HERE / "library").glob("*.yaml"))}
    return {
        one["id"]: Listing(one["id"], one["title"], one["aim"], tuple(one["names"]), one.get("extends"), path)
        for path, one in openings.items()
    }


def built_in() -> Mapping[str, Experiment]:
    """The manual's experiments, which are the default course."""
    return with_course([])


def shipped(name: str) -> Experiment:
    """An experiment of the manual or of the library, as it comes."""
    return _shipped(name).experiment


def with_course(documents: Iterable[Document], taken: Iterable[str] = ()) -> Mapping[str, Experiment]:
    """The manual's experiments, those of the library that are `taken` or extended, and those of `documents`.

    A file with an id of the manual changes that experiment. One with an id of the library replaces that
    experiment, unless it extends it.
    """
    documents = list(documents)
    wanted = {_first_of_kin(name) for name in taken} | {
        _first_of_kin(str(document.data.get("extends"))) for document in documents
    }
    replaced = {str(one.data.get("id")) for one in documents if one.data.get("extends") != one.data.get("id")}
    # Film-wise and drop-wise come together, or the rows of the one would be marked as the other.
    kin = [name for name in library() if _first_of_kin(name) in wanted and name not in replaced]
    earlier = {**_built_in(), **{name: _shipped(name) for name in kin}}
    return {name: one.experiment for name, one in {**earlier, **_resolve(documents, earlier)}.items()}


def _first_of_kin(name: str) -> str:
    parent = library()[name].extends if name in library() else None
    return _first_of_kin(parent) if parent and parent in library() else name


@cache
def _shared() -> ExperimentFile:
    return read_document(_HERE / "shared_quantities.yaml").parse(ExperimentFile)


@cache
def _built_in() -> Mapping[str, _Declared]:
    # File names start with their place in the manual, which is the order that users see.
    found: dict[str, _Declared] = {}
    for document in map(read_document, sorted((_HERE / "experiments").glob("*.yaml"))):
        name, parent = document.data["id"], document.data.get("extends")
        found[name] = _build(document, found[parent] if parent else None, name)
    return found


@cache
def _shipped(name: str) -> _Declared:
    if name in _built_in():
        return _built_in()[name]
    listing = library()[name]
    return _build(read_document(listing.path), _shipped(listing.extends) if listing.extends else None, name)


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
            raise document.error(
                ("extends",), unknown("experiment", parent, {**earlier, **library(), **files})
            )
        if name not in built:
            base = declared(parent, (*below, name)) if parent else None
            comes_from = name if name in _built_in() else base.experiment.comes_from if base else ""
            built[name] = _build(document, base, comes_from)
        return built[name]

    return {name: declared(name, ()) for name in files}


def _build(document: Document, parent: _Declared | None, comes_from: str) -> _Declared:
    base = parent.whole if parent else None
    try:
        whole = extended(document, base)
        experiment = build_experiment(whole, _shared())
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
    is_ours = Path(document.file).is_relative_to(_HERE)
    stale = doubts_about_inherited(document, whole, experiment, *parent) if parent and not is_ours else ()
    inherited = {**parent.experiment.dropped_options, **parent.experiment.options} if parent else {}
    dropped = {name: option for name, option in inherited.items() if name not in experiment.options}
    doubts = (*experiment.doubts, *stale)
    return _Declared(
        whole, replace(experiment, comes_from=comes_from, dropped_options=dropped, doubts=doubts)
    )
