"""The assignment's column in a platform's exported gradebook, and the part of that file which goes back.

Canvas follows lib/gradebook_importer.rb, and Moodle mod/assign/feedback/offline/importgradeslib.php.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from grader.classroom.people.moodle import worksheet_of
from grader.classroom.people.roster import Roster
from grader.classroom.tables import decimal, heading_key, plain_number
from grader.errors import GraderError


@dataclass(frozen=True)
class Column:
    place: int
    title: str
    points: float | None
    id: str = ""


def assignments(roster: Roster) -> list[Column]:
    """Those that the gradebook has a column for. A plain class list has none."""
    if roster.platform is None or roster.header is None:
        return []
    return _FINDERS[roster.platform](roster, roster.table.rows[roster.header])


def assignment_column(roster: Roster, wanted: str | None, points: float | None, entry: str) -> Column:
    """`wanted` is a title or id; without one, a downloaded `entry` may start with the assignment's title."""
    name = roster.table.name
    if roster.platform is None or roster.header is None:
        raise GraderError(
            f"{name} is not a gradebook from Canvas, Moodle, Blackboard or Brightspace. "
            "Export one from the platform, and give it as it is."
        )
    headings = roster.table.rows[roster.header]
    columns = assignments(roster)
    if wanted:
        fitting = _called(wanted, columns, headings)
    else:
        fitting = [column for column in columns if entry.startswith(f"{column.title}_")] or columns
    if len(fitting) != 1:
        titles = "; ".join(headings[column.place] for column in fitting or columns)
        lack = f"no assignment called {wanted!r}" if wanted else "no assignment that is graded in points"
        what = "several assignments" if fitting else lack
        raise GraderError(f"{name} has {what}." + (f" Choose one with --column: {titles}" if titles else ""))
    column = replace(fitting[0], points=points or fitting[0].points)
    if not column.points:
        raise GraderError(f"{name} does not say what {column.title} is worth. Give that with --points.")
    return column


def upload_file(roster: Roster, column: Column, marks: Mapping[int, str]) -> bytes:
    """The gradebook cut down to the rows that get `marks`, and to the columns that its import needs.

    A platform takes every cell that it is sent, so any other would put back what was there at the download.
    """
    table, header = roster.table, roster.header or 0
    keys = [heading_key(heading) for heading in table.rows[header]]
    rows, columns = {header, *marks}, {*roster.identity, column.place}
    if roster.platform == "canvas":  # It knows these columns by their places.
        columns = {*range(keys.index("section") + 1), column.place}
        if not column.id:  # It may be offered as a new assignment, which needs its points.
            rows |= {row for row in range(len(table.rows)) if "Points Possible" in table.cell(row, 0)}
    elif roster.platform == "moodle":
        columns.update(filter(None, [worksheet_of(table, header).date]))
    elif roster.platform == "brightspace":  # Its help asks for no names or addresses.
        ids = {place for place, key in enumerate(keys) if key in ("orgdefinedid", "username")}
        ends = {len(keys) - 1} if all(table.cell(row, len(keys) - 1) == "#" for row in marks) else set()
        columns = {*(ids or roster.identity), column.place, *ends}
    changes = {(row, column.place): mark for row, mark in marks.items()}
    return table.excerpt(sorted(rows), sorted(columns), changes)


def closed(roster: Roster, row: int, column: Column) -> str:
    """Why the platform would not take a mark in this row, or a person would not want it to."""
    present = roster.table.cell(row, column.place)
    if present.casefold() in ("ex", "exempt"):
        return "The gradebook has this student as excused."
    if roster.platform == "canvas" and present == "N/A":
        return (
            "Canvas takes no mark here: the assignment is anonymous and not posted, or is not this student's."
        )
    keys = [heading_key(heading) for heading in roster.table.rows[roster.header or 0]]
    if "gradecanbechanged" in keys and roster.table.cell(row, keys.index("gradecanbechanged")) == "No":
        return "Moodle has locked this student's grade."
    return ""


def written(mark: float, roster: Roster) -> str:
    """Only Blackboard is known to want the decimal mark of its own language."""
    text = plain_number(mark)
    if roster.platform == "blackboard":
        cells = (cell for row in roster.table.rows for cell in row)
        if any(re.fullmatch(r"\d+,\d\d(\d{3})?", cell) for cell in cells):
            return text.replace(".", ",")
    return text


def _called(wanted: str, columns: Sequence[Column], headings: Sequence[str]) -> list[Column]:
    key = wanted.strip().casefold()
    return (
        [c for c in columns if key in (c.title.casefold(), c.id, headings[c.place].casefold())]
        or [c for c in columns if re.search(rf"(?<!\w){re.escape(key)}(?!\w)", c.title.casefold())]
        or [
            Column(place, heading, None)
            for place, heading in enumerate(headings)
            if heading.casefold() == key
        ]
    )


def _canvas(roster: Roster, headings: Sequence[str]) -> list[Column]:
    table = roster.table
    worth = next((row for row in range(len(table.rows)) if "Points Possible" in table.cell(row, 0)), None)
    found = []
    for place in range([heading_key(heading) for heading in headings].index("section") + 1, len(headings)):
        possible = "" if worth is None else table.cell(worth, place)
        numbered = re.fullmatch(r"(.*) \((\d+)\)", headings[place], re.DOTALL)
        is_total = re.search(r"(Current|Final|Override) (Score|Points|Grade)", headings[place])
        if (numbered or decimal(possible)) and not is_total and "read only" not in possible:
            title, id = numbered.groups() if numbered else (headings[place], "")
            found.append(Column(place, title, decimal(possible), id))
    return found


def _moodle(roster: Roster, headings: Sequence[str]) -> list[Column]:
    sheet = worksheet_of(roster.table, roster.header or 0)
    return [] if sheet.grade is None else [Column(sheet.grade, headings[sheet.grade], sheet.maximum)]


def _blackboard(roster: Roster, headings: Sequence[str]) -> list[Column]:
    pattern = re.compile(r"(.*?)\s*\[[^\]:]*:\s*([^\d\]]*)([\d.,]+)[^\]]*\]\s*\|\s*(\d+)")
    matches = ((place, pattern.fullmatch(heading[:500])) for place, heading in enumerate(headings))
    # A calculated column is worth "up to" so many points.
    return [
        Column(place, match[1], decimal(match[3]), match[4])
        for place, match in matches
        if match and not match[2] and match[1] not in ("Total", "Weighted Total", "Overall Grade")
    ]


def _brightspace(roster: Roster, headings: Sequence[str]) -> list[Column]:
    pattern = re.compile(r"(.*) Points Grade\s*(?:<(?:.*?MaxPoints:\s*([\d.,]+))?.*>)?")
    matches = ((place, pattern.fullmatch(heading[:500])) for place, heading in enumerate(headings))
    return [Column(place, match[1], decimal(match[2] or "")) for place, match in matches if match]


_FINDERS: dict[str, Callable[[Roster, Sequence[str]], list[Column]]] = {
    "canvas": _canvas,
    "moodle": _moodle,
    "blackboard": _blackboard,
    "brightspace": _brightspace,
}
