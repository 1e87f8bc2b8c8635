"""index.html: what needs a person, and then the class at a glance."""

from collections.abc import Sequence

from grader.classroom.ledger.accounts import ENTERED, mark_from
from grader.classroom.ledger.book import Ledger
from grader.classroom.publishing.health import health_of
from grader.classroom.publishing.overview import overview_of
from grader.classroom.publishing.published import Published
from grader.classroom.similarity.sharing import Cluster, echoes
from grader.reports import environment


def compile_templates() -> None:
    for name in ("base.html", "index.html", "attention.html", "glance.html", "people.html"):
        environment("grader.classroom").get_template(name)


def render_index(ledger: Ledger, published: Published, shared: Sequence[Cluster]) -> str:
    page = environment("grader.classroom").get_template("index.html")
    return page.render(
        ledger=ledger,
        published=published,
        overview=overview_of(ledger),
        waiting=[entry for entry in ledger.entries if entry.holds],
        shared=shared,
        penalty_of=lambda e: sum(mark_from(e, each, ledger.course).penalty for each in e.final.outcomes),
        ENTERED=ENTERED,
        echoes=echoes(ledger),
        health=health_of(ledger),
    )
