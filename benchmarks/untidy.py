"""Make one harmless change at a time to each test layout, with right and with wrong results.

python -m benchmarks.untidy [--seed N] [--list]

No mark should move without a review, and few files should go to one. Layouts that need a review before the
change are left out.
"""

import argparse
import random
from collections import Counter
from dataclasses import replace

from tests.reading.sketches import sketches
from tests.reading.untidying import CHANGES, effect, marked


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--list", action="store_true", help="print each change that had an effect")
    options = parser.parse_args()
    counts: Counter[tuple[str, str, str]] = Counter()
    for sketch in sketches():
        for work, error in (("right", 1.0), ("wrong", 1.37)):
            book = replace(sketch, error=error).book()
            before = marked(book, sketch.course)
            for change in CHANGES if before and before.status == "graded" else ():
                chance = random.Random(f"{options.seed} {sketch.name} {change.__name__}")
                if untidy := change(book, chance, before):
                    after = marked(untidy, sketch.course)
                    counts[change.__name__, work, outcome := effect(before, after)] += 1
                    if options.list and outcome != "same":
                        said = after.problems[:1] if after else "refused"
                        print(f"{outcome}: {change.__name__}, {work}: {sketch.name}: {said}")
    print(f"{'':24}{'changes':>8}{'review':>8}{'silent':>8}")
    for row in [(change.__name__, work) for change in CHANGES for work in ("right", "wrong")] + [()]:
        own = Counter(
            {
                o: sum(n for key, n in counts.items() if key[: len(row)] == row and key[2] == o)
                for o in ("same", "review", "silent")
            }
        )
        print(
            f"{' '.join(row) or 'all':24}{own.total():8}{own['review'] / own.total():8.1%}{own['silent']:8}"
        )


if __name__ == "__main__":
    main()
