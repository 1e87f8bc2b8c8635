"""Marking a group by ticking criteria, and changing the criteria themselves."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from grader.classroom.criteria import Criterion, load_criteria, new_id, save_criteria
from grader.classroom.folder import ResultsFolder
from grader.classroom.ledger.rows import Change
from grader.classroom.locking import locked
from grader.classroom.tables import decimal
from grader.errors import GraderError
from grader.reports.wording import counted, points
from grader.web.review.edits import ConflictError, name_of
from grader.web.review.groups import Group, Member, Task

_LONGEST_COMMENT = 2_000


def chosen(group: Group, keys: Sequence[str], tokens: Mapping[str, str]) -> list[Member]:
    """The members who were left ticked, if they are still as the page showed them."""
    members = [member for member in group.members if member.key in keys]
    if not keys:
        raise GraderError("Nobody is ticked, so nobody was marked.")
    if len(members) < len(set(keys)) or any(tokens.get(f"{one.key}/token") != one.token for one in members):
        raise ConflictError("Some of these were changed elsewhere, so nobody was marked. Look at them again.")
    return members


def give_suggested(folder: ResultsFolder, task: Task, group: Group, members: Sequence[Member]) -> None:
    """The suggestion becomes a criterion, so that it can be changed for them all later."""
    if group.suggested is None:
        raise GraderError("There is no suggested mark for this work.")
    if all(graph.status == "right" for graph in members[0].graphs):
        give_full_marks(folder, task, members)
        return
    id = suggestion_for(task, group) or _add(
        folder, task, round(task.worth - group.suggested, 6), group.finding, group.finding
    )
    _set(folder, task, {member.key: (id,) for member in members}, members)


def suggestion_for(task: Task, group: Group) -> str | None:
    return next(
        (id for id, one in task.criteria.items() if one.finding and one.finding == group.finding), None
    )


def give_full_marks(folder: ResultsFolder, task: Task, members: Sequence[Member]) -> None:
    plain = (id for id, one in task.criteria.items() if not (one.points_off or one.comment))
    id = next(plain, None) or _add(folder, task, 0.0, "")
    _set(folder, task, {member.key: (id,) for member in members}, members)


def toggle(folder: ResultsFolder, task: Task, id: str, members: Sequence[Member]) -> None:
    """Tick a criterion for them all; or if they all have it, untick it."""
    _known(task, id)
    is_on = all(id in member.mark[1] for member in members)
    _set(folder, task, {member.key: _with(task, member, id, not is_on) for member in members}, members)


def add_and_tick(
    folder: ResultsFolder, task: Task, form: Mapping[str, str], members: Sequence[Member]
) -> None:
    points_off, comment = _typed(task, form)
    if not (points_off or comment):
        raise GraderError("Give the new criterion some points to take off, or a comment.")
    id = _add(folder, task, points_off, comment)
    _set(folder, task, {member.key: _with(task, member, id, True) for member in members}, members)


def change(folder: ResultsFolder, task: Task, form: Mapping[str, str]) -> None:
    """Give a criterion other points or words, or remove one that nobody has."""
    id = form.get("criterion", "")
    was = _known(task, id)
    if form.get("was") != version_of(was):
        raise ConflictError("That criterion was changed elsewhere. Yours has not replaced it.")
    if not form.get("remove"):
        points_off, comment = _typed(task, form)
        now = replace(was, points_off=points_off, comment=comment)
    elif used := task.ticked_for(id):
        raise GraderError(f"That criterion is ticked for {counted(len(used), 'student')}. Untick it first.")
    else:
        now = replace(was, is_removed=True)
    with locked(folder.path, "overrides"):
        save_criteria(folder.path, load_criteria(folder.path) | {id: now})


def version_of(criterion: Criterion) -> str:
    return f"{criterion.points_off} {' '.join(criterion.comment.split())}"


def _known(task: Task, id: str) -> Criterion:
    if id not in task.criteria:
        raise ConflictError("This item has no such criterion any more.")
    return task.criteria[id]


def _with(task: Task, member: Member, id: str, is_ticked: bool) -> tuple[str, ...]:
    """A reason takes the place of plain full marks."""
    plain = {other for other, one in task.criteria.items() if not (one.points_off or one.comment)}
    return (*(other for other in member.mark[1] if other != id and other not in plain), *[id] * is_ticked)


def _typed(task: Task, form: Mapping[str, str]) -> tuple[float, str]:
    text = form.get("points_off", "").strip()
    points_off = decimal(text.lstrip("-−") or "0")
    if points_off is None or points_off > task.worth:
        raise GraderError(f"'{text[:40]}' cannot be taken off. Give a number from 0 to {points(task.worth)}.")
    return points_off, " ".join(form.get("comment", "").replace("\0", "").split())[:_LONGEST_COMMENT]


def _add(folder: ResultsFolder, task: Task, points_off: float, comment: str, finding: str = "") -> str:
    experiment, item, _ = task.target
    new = Criterion(experiment=experiment, item=item, points_off=points_off, comment=comment, finding=finding)
    with locked(folder.path, "overrides"):
        criteria = load_criteria(folder.path)
        id = new_id(criteria, (id for row in task.ledger.overrides.rows for id in row.override.criteria))
        save_criteria(folder.path, criteria | {id: new})
    return id


def _set(
    folder: ResultsFolder, task: Task, ticks: Mapping[str, tuple[str, ...]], members: Sequence[Member]
) -> None:
    changes = [Change(key, task.target, {"criteria": ids, "points": None}) for key, ids in ticks.items()]
    whom = counted(len(members), "student") if members[1:] else name_of(members[0].entry)
    folder.change(changes, f"the mark on {task.target.step} for {whom}")
