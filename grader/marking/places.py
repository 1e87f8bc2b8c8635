"""Naming each place in a typed report as a person would, where the marking has used the address of a cell."""

import json
import re
from typing import Any

from grader.reading.grid import Sheet, locate
from grader.results import Result

_FOR_POINTERS = "heading_cell"


def with_places_named(result: Result, sheet: Sheet) -> Result:
    """`Report!E21` becomes `page 3, table 2, row 4, column 5` in every field and message."""
    cell = r"[A-Z]{1,2}[1-9]\d{0,5}"
    area = re.compile(
        rf"(?P<opens>^(?=\S+ )|(?<=[.?] ))?{sheet.name}!(?P<first>{cell})(?::(?P<last>{cell}))?"
    )

    def place(found: re.Match[str]) -> str:
        text = sheet.place(locate(found["first"])[1], locate(found["last"] or found["first"])[1])
        return text if found["opens"] is None else text[0].upper() + text[1:]

    def named(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: one if key == _FOR_POINTERS else named(one) for key, one in value.items()}
        if isinstance(value, list):
            return list(map(named, value))
        return area.sub(place, value) if isinstance(value, str) else value

    return Result.from_json(json.dumps(named(json.loads(result.to_json()))))
