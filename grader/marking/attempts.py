"""Marking one experiment: the rig, the verdicts, the slips, the evidence, the points and the remarks."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from grader.marking.agreement import Check
from grader.marking.evidence import weigh_evidence
from grader.marking.items import manual_items, step_item, table_items, tidy
from grader.marking.no_load import zero_readings
from grader.marking.points import Award, award_points, lacks_unit
from grader.marking.reconsidering import by_one_method, without_faulty_thermocouples, without_unworked_trials
from grader.marking.remarks import Said, believability
from grader.marking.rig import Rig, settle_rig
from grader.marking.slips import name_slips
from grader.marking.solutions import stored
from grader.marking.trials import judge_attempt
from grader.marking.unknowns import settle_unknowns
from grader.marking.verdicts import Judged, name_sources
from grader.marking.working import Working
from grader.reading.fitting.fits import Fit
from grader.reading.grid import Book
from grader.reading.submission import Attempt
from grader.results import ExperimentResult, Item, Question, TrialData, Uncertainty
from reference.engine import Setup
from reference.notation import listing, plain_symbol
from reference.quantities import Quantity
from reference.uncertainty import uncertainties
from rubrics import Rubric


def mark_attempt(fit: Fit, rubric: Rubric, book: Book, likely: Sequence[str] = ()) -> ExperimentResult:
    """`likely` has the experiments that the headings suggest, where no title names this one."""
    attempt = without_unworked_trials(fit.attempt, rubric)
    rig, judged = _judge(attempt, rubric, book, fit.agreement)
    if (sifted := without_faulty_thermocouples(attempt, judged)) is not attempt:
        other = _judge(sifted, rubric, book)
        if _count_wrong(other[1]) < _count_wrong(judged):
            attempt, (rig, judged) = sifted, other
    questions = [*weigh_evidence(fit, Check(attempt, rubric, judged), likely, book.pictures), *rig.questions]
    if rubric.settings.typed_result_deduction and not book.keeps_formulas:
        text = "The rubric asks for formulas, which this kind of file does not show. Hand in an .xlsx."
        questions.append(Question(text=text))
    setup, methods = judged.setup, _methods(judged)
    said = believability(judged.trials, rubric)
    items = [
        *map(step_item, _once_each(award_points(judged, rubric, book.keeps_formulas))),
        *table_items(judged.trials, rubric),
        *_deductions(said, rubric),
    ]
    return ExperimentResult(
        id=rubric.experiment.id,
        title=rubric.experiment.title,
        score=round(max(sum(item.points for item in items), 0.0), 4),
        out_of=round(rubric.total, 4),
        items=(*items, *manual_items(rubric)),
        remarks=(
            *fit.context.remarks,
            *dict.fromkeys(attempt.remarks),
            *rig.remarks,
            *_on_steps_left_out(judged, rubric),
            *_on_working(judged, methods),
            *(remark.text for remark in said),
        ),
        problems=tuple(question.text for question in questions),
        questions=tuple(questions),
        uncertainties=tuple(found for trial in judged.trials for found in _uncertainties(trial, rubric)),
        rig={**{name: stored(value) for name, value in setup.constants.items()}, **setup.options},
        rig_from_sheet=tuple(rig.from_sheet),
        groups=setup.groups,
        methods=methods,
        trials=tuple(map(_trial_data, judged.trials)),
    )


def _judge(attempt: Attempt, rubric: Rubric, book: Book, check: object = None) -> tuple[Rig, Judged]:
    """The verdicts and slips, on the rig that fits best. `check` may hold the first verdicts already."""
    rig = settle_rig(attempt, rubric)

    def with_its_slips(judged: Judged) -> Judged:
        name_sources(judged.marks, judged.setup)
        name_slips(judged, attempt, book, rig.doubted)
        return judged

    def judge(setup: Setup, with_slips: bool = True) -> Judged:
        judged = judge_attempt(attempt, rubric, setup)
        return with_its_slips(judged) if with_slips else judged

    done = check.first if isinstance(check, Check) and check.attempt is attempt else None
    first = with_its_slips(done) if done else judge(rig.setup)
    return rig, by_one_method(settle_unknowns(rig, first, judge), judge)


def _count_wrong(judged: Judged) -> int:
    return sum(mark.number_is_wrong for mark in judged.marks)


def _once_each(awards: list[Award]) -> Iterator[Award]:
    """Unscored working that one cell states for all the trials is listed once."""
    seen = set()
    for award in awards:
        cell = award.mark.entry.cell if award.mark.entry else None
        if award.out_of or (cell, award.mark.step.id) not in seen:
            yield award
        seen.add((cell, award.mark.step.id))


def _methods(judged: Judged) -> dict[str, str]:
    """The other accepted methods that most of the trials follow."""
    counts = Counter(
        pair
        for trial in judged.trials
        for pair in {p for m in trial.marks.values() for p in m.methods.items()}
    )
    return {
        step: method for (step, method), count in sorted(counts.items()) if 2 * count > len(judged.trials)
    }


def _on_steps_left_out(judged: Judged, rubric: Rubric) -> Iterator[str]:
    steps = rubric.experiment.steps

    def symbols(names: Collection[str]) -> list[str]:
        return [plain_symbol(steps[name].symbol) for name in steps if name in names and rubric.points[name]]

    if beyond := judged.setup.beyond_the_rig and symbols(judged.setup.beyond_the_rig):
        yield (
            f"This rig has too few measuring points to give {listing(beyond, 'or')}, "
            "so the other steps share the points."
        )
    for trial in judged.trials:
        if undefined := trial.idle and symbols(trial.idle & trial.solution.gaps.keys()):
            zeros = zero_readings(judged.setup, trial.solution, [each.solution for each in judged.trials])
            yield (
                f"Trial {trial.number}: with {listing(plain_symbol(zero.symbol) for zero in zeros)} at zero, "
                f"there is no {listing(undefined, 'or')} to work out. The other trials share the points."
            )


def _on_working(judged: Judged, methods: dict[str, str]) -> Iterator[str]:
    steps = judged.setup.experiment.steps
    used = [method for step, name in methods.items() for method in steps[step].methods if method.name == name]
    yield from dict.fromkeys(method.remark for method in used if method.remark)
    if bare := dict.fromkeys(plain_symbol(mark.step.symbol) for mark in judged.marks if lacks_unit(mark)):
        yield f"No unit is given for {listing(bare)}. Put each quantity's unit in its heading."


def _deductions(said: list[Said], rubric: Rubric) -> Iterator[Item]:
    faults = {remark.id: remark.text for remark in said if remark.is_fault}
    for name, marks in rubric.settings.remarks.items():
        if marks.deduct and name in faults:
            label = f"remark on {name.replace('_', ' ')}"
            yield Item(
                step=name, trial=None, verdict="wrong", points=-marks.deduct, label=label, note=faults[name]
            )


def _uncertainties(trial: Working, rubric: Rubric) -> Iterator[Uncertainty]:
    experiment = rubric.experiment
    for name, spread in uncertainties(trial.setup, trial.solution, rubric.resolutions).items():
        if name in trial.idle:
            continue
        step, value = experiment.steps[name], trial.solution.values[name]
        assert isinstance(value, float)
        yield Uncertainty(
            step=name,
            trial=trial.number,
            value=tidy(step.outside(value)),
            plus_minus=float(f"{spread.plus_minus / step.unit.scale:.3g}"),
            unit=step.unit.text,
            dominant=_described(experiment.quantities[spread.dominant], trial.setup),
        )


def _described(source: Quantity, setup: Setup) -> str:
    members = setup.groups.get(source.id) or (source.symbol,)
    symbols = members[0] if len(members) == 1 else f"{members[0]} to {members[-1]}"
    return f"{plain_symbol(symbols)} ({source.label})"


def _trial_data(trial: Working) -> TrialData:
    values = trial.solution.values
    return TrialData(
        number=trial.number,
        readings={name: stored(value) for name, value in trial.readings.items()},
        given={name: value for name in trial.solution.gaps if isinstance(value := values.get(name), float)},
    )
