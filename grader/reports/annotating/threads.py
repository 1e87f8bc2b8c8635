"""Replies in an xlsx sheet's threaded comments.

On a cell that has a thread, Excel shows the thread and never the note, so our words go in as a reply too.
"""

import uuid
from collections.abc import Mapping

from grader.reading.grid import Position, locate
from grader.reports.annotating.links import linked
from grader.reports.annotating.markings import AUTHOR
from grader.reports.annotating.package import Package, add, children, drop, text_in


def reply_to_threads(package: Package, workbook: str, sheet: str, notes: Mapping[Position, str]) -> None:
    """Add each note whose cell has a thread to that thread, in place of any earlier reply of ours."""
    part, people = linked(package, sheet, "threadedComment"), linked(package, workbook, "person")
    if not part or not people:
        return
    threads = package.edit(part)
    for comment in children(threads, "threadedComment"):
        if comment.getAttribute("parentId") and text_in(comment).strip().startswith(f"{AUTHOR}: "):
            drop(comment)
    for start in [each for each in children(threads, "threadedComment") if not each.getAttribute("parentId")]:
        cell, thread = start.getAttribute("ref"), start.getAttribute("id")
        if not (note := notes.get(locate(cell)[1])):
            continue
        last = [c for c in children(threads) if thread in (c.getAttribute("id"), c.getAttribute("parentId"))][
            -1
        ]
        about: dict[str, object] = {"ref": cell, "personId": _person(package, people), "id": _guid(thread)}
        about |= {"dT": last.getAttribute("dT")} if last.hasAttribute("dT") else {}
        reply = add(threads, "threadedComment", about | {"parentId": thread})
        add(reply, "text", text=f"{AUTHOR}: {note}")
        following = children(threads)[children(threads).index(last) + 1]
        if following is not reply:
            threads.insertBefore(reply, following)
        if start.hasAttribute("done"):  # A resolved thread is shown greyed out.
            start.removeAttribute("done")


def _person(package: Package, part: str) -> str:
    people, identity = package.edit(part), _guid(AUTHOR)
    if not any(each.getAttribute("id") == identity for each in children(people)):
        about: dict[str, object] = {"displayName": AUTHOR, "id": identity, "userId": AUTHOR}
        add(people, "person", about | {"providerId": "None"}, before=("extLst",))
    return identity


def _guid(name: str) -> str:
    """The same for the same name, so that the same feedback is the same file."""
    return f"{{{uuid.uuid5(uuid.NAMESPACE_OID, name)}}}".upper()
