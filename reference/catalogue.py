"""The built-in experiments, and a course's own beside them."""

from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path

from reference.building import build_experiment
from reference.declaration import ExperimentFile
from reference.documents import Document, read_document
from reference.errors import unknown
from reference.experiment import Experiment

_HERE = Path(__file__).parent


@cache
def _shared() -> ExperimentFile:
    return read_document(_HERE / "shared_quantities.yaml").parse(ExperimentFile)


@cache
def _built_in_documents() -> Mapping[str, Document]:
    # File names start with their place in the manual, which is the order that users see.
    return _resolve(map(read_document, sorted((_HERE / "experiments").glob("*.yaml"))), {})


@cache
def built_in() -> Mapping[str, Experiment]:
    return {name: build_experiment(document, _shared()) for name, document in _built_in_documents().items()}


def with_course(documents: Iterable[Document]) -> Mapping[str, Experiment]:
    """The built-in experiments and those that `documents` declare. A built-in id changes that experiment."""
    own = _resolve(documents, _built_in_documents())
    return {**built_in(), **{name: build_experiment(document, _shared()) for name, document in own.items()}}


def _resolve(documents: Iterable[Document], earlier: Mapping[str, Document]) -> dict[str, Document]:
    """Each document by its id, laid over the one that it extends."""
    declared: dict[str, Document] = {}
    for document in documents:
        name = str(document.data.get("id", ""))
        if name in declared:
            raise document.error(("id",), f"'{name}' is also declared in {declared[name].file}.")
        declared[name] = document

    def whole(name: str, below: tuple[str, ...]) -> Document:
        if name not in declared or (name in below and name in earlier):
            return earlier[name]
        document = declared[name]
        parent = str(document.data.get("extends") or (name if name in earlier else ""))
        if not parent:
            return document
        if name in below:
            raise document.error(("extends",), f"'{name}' ends up extending itself.")
        if parent not in declared and parent not in earlier:
            raise document.error(("extends",), unknown("experiment", parent, [*earlier, *declared]))
        return document.over(whole(parent, (*below, name)))

    return {name: whole(name, ()) for name in declared}
