"""The keys of an experiment file. docs/writing-an-experiment.md explains them."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema

from reference.documents import Section
from reference.viva import VivaKeys

FORMAT = 1


def _supported(version: int) -> int:
    if version != FORMAT:
        raise ValueError(f"this release reads format {FORMAT}; a later format needs a later heatlab-grader")
    return version


def joined(value: Any) -> Any:
    return ", ".join(map(str, value)) if isinstance(value, list) else value


Version = Annotated[int, AfterValidator(_supported)]
Text = Annotated[str, WithJsonSchema({"type": ["string", "number"]})]
"""A formula, or a number with its unit."""
Listed = Annotated[str, BeforeValidator(joined), WithJsonSchema({"type": ["string", "number", "array"]})]
"""One thing or several, written with commas or as a list."""


class QuantityKeys(Section):
    like: str | None = Field(None, description="A shared quantity to take the other keys from.")
    label: str = Field("", description="What it is, in words.")
    symbol: str = Field("", description="As printed, with _ before a subscript.")
    names: tuple[str, ...] = Field((), description="Other symbols and words that students head it with.")
    unit: str = Field("", description="The unit that the manual's table uses.")
    difference: bool = Field(False, description="A temperature difference, not a temperature.")


class ConstantKeys(QuantityKeys):
    main_key = "value"

    value: Listed | None = Field(None, description="With its unit, such as 28 mm.")
    same_as: str | None = Field(None, description="Another constant that it equals unless set apart.")
    shape: Literal["radius", "diameter"] | None = None
    assumed_within: tuple[Text, Text] | None = Field(None, description="For a value that the manual omits.")


class OptionKeys(Section):
    label: str = ""
    names: tuple[str, ...] = ()
    choices: dict[str, dict[str, Listed]] = Field(description="Each choice, with the constants that it sets.")
    default: str | None = Field(None, description="Without one, the choice that fits the work is taken.")


class ReadingKeys(QuantityKeys):
    resolution: Text | None = Field(None, description="The instrument's smallest step.")
    usual: tuple[Text, Text] | None = Field(None, description="The range in which real readings lie.")
    series: bool = Field(False, description="Read again and again, against time.")
    optional: bool = Field(False, description="Left off the blank workbook.")
    limbs: bool = Field(False, description="It may be written as two levels, as on a U-tube.")


class GroupKeys(Section):
    main_key = "members"

    members: Listed
    label: str = ""
    names: tuple[str, ...] = ()
    spread: Text | None = Field(None, description="How far a member may lie from its neighbours unremarked.")


class TableKeys(Section):
    label: str = Field("", description="What it gives, in words.")
    x: str = Field("", description="The unit of the first column.")
    y: str = Field("", description="The unit of the second column.")
    rows: tuple[tuple[float, float], ...] = Field(description="Pairs of numbers, such as [20, 0.8].")


class MethodKeys(Section):
    label: str = Field(description="What this method does, to follow 'This is what you get by'.")
    formula: Text
    to: Text | None = Field(None, description="Any value from `formula` to this is right.")
    accepted: bool = Field(True, description="False for a known mistake that a rubric may accept.")
    kind: str = Field("method", description="The kind of slip that it is where it is not accepted.")
    when: dict[str, str] = Field({}, description="Options under which it replaces the step's formula.")
    if_shown: bool = Field(False, description="Accepted only where the sheet shows this step.")
    remark: str = ""


class RequirementKeys(Section):
    that: Text
    otherwise: str


class HandbookKeys(Section):
    material: str
    low: Text
    high: Text


class StepKeys(QuantityKeys):
    main_key = "formula"
    elsewhere = dict.fromkeys(
        ["points", "average_points"], "points go in a rubric, which `grader init` writes for your experiment."
    )

    formula: Text | None = None
    value: Text | None = Field(None, description="In place of a formula, for a physical constant.")
    methods: dict[str, MethodKeys] = {}
    requires: tuple[RequirementKeys, ...] = ()
    tolerance: Text | None = None
    asked: bool = Field(False, description="The manual's table has a column for it.")
    final: bool = Field(False, description="A result of the experiment: its uncertainty is given.")
    average: bool = Field(False, description="Its average over the trials is asked for.")
    once: bool = Field(False, description="One value for all the trials will do.")
    estimate: bool = Field(False, description="Looked up or read off: unshown, it passes its tolerance on.")
    or_read: bool = Field(False, description="It may be read off an instrument, with no readings behind it.")
    either_sign: bool = False
    or_percent: bool = Field(False, description="A fraction that may be written as a percentage.")
    series: bool = Field(False, description="It has a value at each time.")
    handbook: HandbookKeys | None = None


class RemarkKeys(Section):
    say: str
    when: Text | None = Field(None, description="A test on a trial's values. Without one it is always said.")
    rank: dict[str, Text] = Field({}, description="Names to list, largest first, where `say` has {ranking}.")


class AxisKeys(Section):
    label: str
    unit: str = ""


class LineKeys(Section):
    label: str
    x: Text = Field(description="The points' x values; for a curve, its two ends.")
    y: Text = Field(description="The points' y values; for a curve, a formula in x.")
    style: Literal["points", "joined", "curve"] = "points"


class PlotKeys(Section):
    title: str
    x: AxisKeys
    y: AxisKeys
    lines: tuple[LineKeys, ...]


class ExperimentFile(Section):
    """An experiment for heatlab-grader."""

    format: Version = FORMAT
    id: str = Field(pattern=r"^[a-z][a-z0-9_]*$")
    extends: str | None = Field(None, description="An experiment to take every other key from.")
    title: str = ""
    aim: str = ""
    names: tuple[str, ...] = Field((), description="Words by which a sheet's title shows this experiment.")
    tags: tuple[str, ...] = Field((), description="Words that, alone in a cell, tell it from its variants.")
    rig: dict[str, ConstantKeys] = {}
    options: dict[str, OptionKeys] = {}
    readings: dict[str, ReadingKeys] = {}
    times: Listed | None = Field(None, description="When to read a time series: first, second, ..., last.")
    groups: dict[str, GroupKeys] = {}
    tables: dict[str, TableKeys] = Field({}, description="For formulas to use, as in lookup(oil, T).")
    steps: dict[str, StepKeys] = {}
    remarks: dict[str, RemarkKeys] = {}
    plots: dict[str, PlotKeys] = {}
    viva: dict[str, VivaKeys] = Field({}, description="Questions for an oral examination.")
