"""Choosing by the results between experiments that a sheet's title and headings do not tell apart."""

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import replace

from grader.errors import UnreadableError
from grader.results import ExperimentResult, Result
from reference.notation import listing
from rubrics import Course

Instead = Mapping[str, str]
"""For an experiment that a sheet names, the one to take it for."""
Marker = Callable[[Instead], tuple[Result, Mapping[str, Sequence[str]]]]
"""It gives the result, and for each experiment that has no title, all those that its headings suggest."""


def with_fitting_variants(mark: Marker, course: Course, told: Container[str]) -> Result:
    """Work that is not wholly right for the experiment that it names is tried as each of its variants.

    Only those that the course offers are tried. `told` holds those that a person has chosen, which stand.
    """
    (result, untitled), instead, doubts = mark({}), {}, []
    taken = {work.id for work in result.experiments}
    for work in result.experiments:
        if work.id in told:
            continue
        worked = [other.id for other in result.experiments if _shows_results(other)]
        if work.id in untitled and worked and not _shows_results(work):
            # Beside real work, this is a table of properties or a list of settings that belongs with it.
            instead[work.id] = worked[0]
            continue
        rivals = dict.fromkeys([*course.own_variants(work.id), *untitled.get(work.id, ())])
        variants = [name for name in rivals if name in course.offered.keys() - taken]
        best, *equals = _best_fits(work, variants, mark, work.id in course.offered)
        if best not in course.offered:
            doubts.append(
                f"The work was marked as “{work.title}”, which this course does not offer. "
                "If it is another experiment, put that one's name above the table."
            )
        if best != work.id:
            instead[work.id] = best
            taken.add(best)
        if equals and work.id not in untitled:
            doubts.append(
                f"The work fits {listing([best, *equals])} equally, and was marked as {best}. "
                "If it is another, grade it with --experiment."
            )
    result = mark(instead)[0] if instead else result
    chosen = [variant for named, variant in instead.items() if named in course.offered.keys() - untitled]
    experiments = tuple(_saying_so(work) if work.id in chosen else work for work in result.experiments)
    status = "needs_review" if doubts else result.status
    return replace(result, experiments=experiments, problems=(*result.problems, *doubts), status=status)


def _shows_results(work: ExperimentResult) -> bool:
    return any(item.out_of and (item.cell or item.points) for item in work.items)


def _best_fits(work: ExperimentResult, variants: list[str], mark: Marker, is_offered: bool) -> list[str]:
    if is_offered and (not variants or (work.score == work.out_of and not work.problems)):
        return [work.id]
    tried = {name: found for name in variants if (found := _marked_as(name, work.id, mark))}
    if is_offered or not tried:
        tried = {work.id: work, **tried}
    fits = {name: _fit(found) for name, found in tried.items()}
    return [name for name in fits if fits[name] == max(fits.values())]


def _marked_as(variant: str, named: str, mark: Marker) -> ExperimentResult | None:
    try:
        return next((work for work in mark({named: variant})[0].experiments if work.id == variant), None)
    except UnreadableError:
        return None


def _fit(work: ExperimentResult) -> tuple[int, int]:
    """Right values tell most. Wrong ones are not counted: a variant that leaves out a step has fewer."""
    verdicts = [item.verdict for item in work.items if not item.manual]
    right = verdicts.count("correct") + verdicts.count("carried")
    return right, -verdicts.count("missing") - len(work.problems)


def _saying_so(work: ExperimentResult) -> ExperimentResult:
    remark = f"This was marked as “{work.title}”, which it fits better than the experiment that it names."
    return replace(work, remarks=(remark, *work.remarks))
