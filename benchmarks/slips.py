"""How often the grader gives a fair verdict and names the slip: `python -m benchmarks.slips`.

Simulated students make each slip of a model-labelled catalogue, or an error with no cause, or do right
work. The simulation shares no code with the grader. What is counted, cell by cell:

    accused    right work called wrong             named      a slip given one of its fair kinds
    missed     wrong work passed                   misnamed   a slip given another kind
    mixed      correct for carried, or the reverse invented   an error with no cause given a kind
    unread     a value that was not marked

Tune on the development half only, so that the held-out half still says something about unseen slips.
"""

import argparse
import itertools
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress

from grader.results import Item, Result
from tests.simulation import EXPERIMENTS, LABS, SLIPS, ImpossibleWork, as_xlsx, random_error, simulate
from tests.simulation.sheet import Answer, Sheet
from tests.simulation.slip import Slip

HALVES = {"development": (False,), "held-out": (True,), "all": (False, True)}
FAULTS = ("accused", "missed", "mixed", "unread", "misnamed", "unnamed", "invented")


def outcomes(answer: Answer, item: Item | None) -> list[str]:
    """Every count that one cell adds to."""
    if not answer.verdicts:
        return []
    found = ["cells", _agreement(answer, item)]
    kind = item.slip.kind if item and item.slip else "unexplained"
    called_wrong = item is not None and item.verdict == "wrong"
    if answer.kinds == ("unexplained",):
        found += ["random", "invented"] if called_wrong and kind != "unexplained" else ["random"]
    elif answer.kinds:
        naming = "named" if kind in answer.kinds else "unnamed" if kind == "unexplained" else "misnamed"
        found += ["slips", naming] if called_wrong else ["slips"]
    return found


def _agreement(answer: Answer, item: Item | None) -> str:
    if item is None or item.verdict in ("missing", "not_checkable", "pending"):
        return "unread"
    if item.verdict in answer.verdicts:
        return "agreed"
    if item.verdict == "wrong":
        return "accused"
    return "missed" if "wrong" in answer.verdicts else "mixed"


def paired(sheet: Sheet, result: Result) -> list[tuple[Answer, Item | None]]:
    """Each of a one-sheet file's answers, with the item that marks its cell."""
    items = {item.cell.rpartition("!")[2]: item for item in result.items() if item.cell}
    return [(answer, items.get(answer.cell)) for answer in sheet.answers]


def sheets(
    experiments: Sequence[str], half: str, repeats: int, *, every_step: bool, live: bool = False
) -> Iterator[Sheet]:
    """For each repeat: every slip in the half, a random error in every step, and five right sheets."""
    for experiment in experiments:
        students = itertools.count(1)
        for repeat in range(repeats):
            slips: list[Slip | None] = [slip for slip in SLIPS[experiment] if slip.held_out in HALVES[half]]
            slips += [
                random_error(step, repeat) for step in LABS[experiment].steps if every_step or step.asked
            ]
            for slip in [*slips, *[None] * 5]:
                with suppress(ImpossibleWork):
                    yield simulate(experiment, next(students), slip=slip, every_step=every_step, live=live)


def describe(sheet: Sheet, answer: Answer, item: Item | None) -> str:
    student, slip = sheet.rows[1][1], sheet.work.slip
    fair = " or ".join(answer.kinds or answer.verdicts)
    given = "nothing" if item is None else f"{item.verdict} (expected {item.expected})"
    if item and item.slip:
        given += f", {item.slip.kind}: {item.slip.message}"
    return (
        f"{sheet.work.lab.id}, {student}, {slip.name if slip else 'right work'}: "
        f"{answer.cell} {answer.step} = {answer.value:.6g} is {fair}; got {given}"
    )


def summary(counts: Counter[str]) -> str:
    def share(part: str, whole: str) -> str:
        return f"{part} {counts[part]}/{counts[whole]} ({counts[part] / max(counts[whole], 1):.1%})"

    verdicts = ", ".join(f"{fault} {counts[fault]}" for fault in ("accused", "missed", "mixed", "unread"))
    names = ", ".join((share("named", "slips"), share("misnamed", "slips"), share("invented", "random")))
    return f"{counts['cells']} cells: {verdicts}; {names}"


def main() -> None:
    import rubrics
    from grader.marking.files import mark_file

    options = _options()
    course = rubrics.load_course(None)
    for title, every_step in (("Every step shown", True), ("The manual's columns only", False)):
        counts: Counter[str] = Counter()
        started = time.process_time()
        for sheet in sheets(
            options.experiments, options.half, options.repeats, every_step=every_step, live=options.live
        ):
            faults = {}
            for answer, item in paired(sheet, mark_file(as_xlsx(sheet), "simulated.xlsx", course)):
                for outcome in outcomes(answer, item):
                    counts[outcome] += 1
                    if outcome in options.list:
                        faults.setdefault(outcome, describe(sheet, answer, item))
            for fault, description in faults.items():
                print(f"  {fault}: {description}")
        print(f"{title}, {time.process_time() - started:.0f} s of CPU. {summary(counts)}")


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "experiments", nargs="*", default=EXPERIMENTS, metavar="EXPERIMENT", help="default: all"
    )
    parser.add_argument("--half", choices=HALVES, default="development", help="default: %(default)s")
    parser.add_argument(
        "--repeats", type=int, default=2, help="students who make each slip; default: %(default)s"
    )
    parser.add_argument("--live", action="store_true", help="formulas in the cells, not typed values")
    parser.add_argument(
        "--list",
        nargs="*",
        choices=FAULTS,
        help="print each sheet's first fault of these sorts, or of every sort",
    )
    options = parser.parse_args()
    options.list = () if options.list is None else options.list or FAULTS
    return options


if __name__ == "__main__":
    main()
