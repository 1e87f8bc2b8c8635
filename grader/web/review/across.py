"""The pages on which one item is marked across the class."""

from collections.abc import Callable
from functools import partial
from typing import Any

from flask import abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from grader.classroom.criteria import points_by
from grader.classroom.folder import ResultsFolder
from grader.classroom.ledger.decisions import Target
from grader.classroom.ledger.entries import Entry
from grader.classroom.locking import locked
from grader.errors import GraderError
from grader.web.review import edits, ticking
from grader.web.review.documents import Document, verdicts_in
from grader.web.review.following import Follower
from grader.web.review.groups import Group, Task, tasks
from grader.web.site import Site


class Across:
    def __init__(
        self, site: Site, folder: ResultsFolder, files: Follower, documents: Callable[[Entry], list[Document]]
    ) -> None:
        self._site, self._folder, self._files, self._documents = site, folder, files, documents
        site.add_url_rule("/items", "items", self._items)
        site.add_url_rule("/item", "item", self._item)
        site.add_url_rule("/item", "mark_item", self._mark, methods=["POST"])

    def _items(self) -> str:
        self._files.before_answering()
        return self._site.page("items.html", tasks=tasks(self._folder.ledger))

    def _item(self, trouble: str = "") -> str:
        self._files.before_answering()
        task, group = self._asked_for()
        # After a change, the same students stay ticked, so that a second criterion reaches them too.
        left_out = request.args.getlist("without")
        chosen = (
            [m for m in group.members if m.key not in left_out] if "same" in request.args else group.usual()
        )
        suggestion = ticking.suggestion_for(task, group)
        entry = group.members[0].entry
        result = task.ledger.result(entry.key)
        return self._site.page(
            "item.html",
            task=task,
            group=group,
            chosen={member.key: member for member in chosen},
            suggested=points_by([task.criteria[suggestion]], task.worth) if suggestion else group.suggested,
            link=partial(_link, task),
            version_of=ticking.version_of,
            entry=entry,
            result=result,
            documents=[] if group.finding else self._documents(entry),
            verdicts_in=partial(verdicts_in, entry=entry, result=result),
            latest=self._folder.history.latest(),
            behind=self._files.trouble,
            trouble=trouble,
            unsaved=request.form,
        )

    def _mark(self) -> ResponseReturnValue:
        try:
            with locked(self._folder.path, "review"):
                then, warning = self._change(*self._asked_for())
        except GraderError as error:
            return self._item(str(error)), 409 if isinstance(error, edits.ConflictError) else 422
        return self._item(warning) if warning else redirect(then, 303)

    def _change(self, task: Task, group: Group) -> tuple[str, str]:
        """Do what the form asks. Gives the page to go on to, and any warning."""
        folder, form, here = self._folder, request.form, _link(task, group)
        if "criterion" in form:
            ticking.change(folder, task, form)
            return here, ""
        if "action" in form:
            return here, edits.undo(folder, form)
        members, asked = ticking.chosen(group, form.getlist("key"), form), form.get("do", "")
        if asked == "suggested":
            ticking.give_suggested(folder, task, group, members)
        elif asked == "full":
            ticking.give_full_marks(folder, task, members)
        else:
            if asked == "add":
                ticking.add_and_tick(folder, task, form, members)
            else:
                ticking.toggle(folder, task, asked, members)
            others = [member.key for member in group.members if member not in members]
            return _link(task, group, same="yes", without=others), ""
        return self._next_to_mark(group), ""

    def _next_to_mark(self, last: Group) -> str:
        """The same group, if some were left out of it; else the next that needs a mark; else the list."""
        task, _ = self._asked_for()
        place = [group.id for group in task.groups].index(last.id)
        waiting = (group for group in task.groups[place:] + task.groups[:place] if not group.is_marked)
        return next((_link(task, group) for group in waiting), url_for("items"))

    def _asked_for(self) -> tuple[Task, Group]:
        target = Target(request.args.get("experiment", ""), request.args.get("item", ""))
        task = next((one for one in tasks(self._folder.ledger) if one.target == target), None) or abort(404)
        if "group" in request.args:
            return task, next((g for g in task.groups if g.id == request.args["group"]), None) or abort(404)
        return task, next((group for group in task.groups if not group.is_marked), task.groups[0])


def _link(task: Task, group: Group, **more: Any) -> str:
    return url_for("item", experiment=task.target.experiment, item=task.target.step, group=group.id, **more)
