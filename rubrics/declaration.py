"""The keys of a rubric file. docs/rubrics.md explains them."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, WithJsonSchema

from reference.declaration import FORMAT, Listed, Text, Version
from reference.documents import Section, Words
from reference.viva import VivaKeys

EVERY_EXPERIMENT = "all"


def _share(text: Any) -> float:
    try:
        share = float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except (AttributeError, ValueError):
        share = -1
    if not 0 <= share <= 1:
        raise ValueError("write a percentage from 0% to 100%")
    return share


Share = Annotated[float, BeforeValidator(_share), WithJsonSchema({"type": ["string", "number"]})]
Points = Annotated[float, Field(ge=0, le=10_000)]


class StepMarks(Section):
    main_key = "points"

    points: Points = Field(0, description="For all the trials together.")
    average_points: Points = Field(0, description="For the average over the trials.")
    tolerance: Text | None = Field(None, description="Such as 2%, 0.5 K, ± 0.02 or 3% or 0.3 points.")
    accept: Words = Field((), description="Methods to accept as well.")
    reject: Words = Field((), description="Methods to treat as slips.")


class TableMarks(Section):
    points: Points = Field(0, description="For a time series with no gaps.")
    times: int = Field(2, ge=1, description="The fewest times at which it must be read.")


class ManualMarks(Section):
    main_key = "points"

    label: str = ""
    points: Points = 0
    plots: Words = Field(
        (), description="The plots that it is the mark for. An item named graph has them all."
    )
    automatic: bool = Field(False, description="Whether the check of its graphs gives the mark.")


class RemarkMarks(Section):
    show: bool = True
    deduct: Points = Field(0, description="Points taken off when the remark applies.")


class LatePenalty(Section):
    main_key = "per_day"

    per_day: Share = Field(0, description="Of the experiment's points, for each day or part of one.")
    at_most: Share = 1


class RubricFile(Section):
    """A rubric for heatlab-grader. It changes only the keys that it gives."""

    format: Version = FORMAT
    experiment: str = Field("", description="An experiment's id, or `all` for settings that they share.")
    offered: Words = Field((), description="With `experiment: all`, the experiments that students do.")
    trials: int = Field(1, ge=1, le=100, description="The fewest trials that earn full marks.")
    carried_credit: Share = Field(1, description="What a value earns that is right given an earlier mistake.")
    missing_unit_deduction: Share = Field(0, description="What a value loses for having no unit.")
    typed_result_deduction: Share = Field(0, description="What a value loses for not being a formula.")
    feedback: Literal["verdicts", "hints", "solution"] = Field("hints", description="What self-check shows.")
    repeats: Literal["latest", "best", "first"] = Field("latest", description="Which try counts in the term.")
    late_penalty: LatePenalty = LatePenalty()
    given: Words = Field((), description="Steps that may be written down without their readings.")
    rig: dict[str, Listed] = Field({}, description="Constants with their units. A sheet cannot change these.")
    groups: dict[str, Listed] = Field({}, description="The thermocouples of each group, such as T1..T4.")
    resolution: dict[str, Text] = Field({}, description="The smallest step of each instrument.")
    headings: dict[str, Words] = Field({}, description="The course's own headings for each quantity.")
    steps: dict[str, StepMarks] = {}
    table: TableMarks = TableMarks()
    manual: dict[str, ManualMarks] = Field({}, description="Items for a person to mark.")
    remarks: dict[str, RemarkMarks] = {}
    viva: dict[str, VivaKeys] = Field({}, description="Questions to add to the experiment's, or to change.")
