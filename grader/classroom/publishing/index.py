"""index.html: what needs a person, and then the class at a glance."""

from collections.abc import Sequence

from grader.classroom.publishing.overview import overview_of
from grader.classroom.records import Manifest
from grader.classroom.similarity.sharing import Cluster
from grader.reports import environment
from rubrics import Course


def compile_templates() -> None:
    for name in ("base.html", "index.html", "attention.html", "glance.html", "people.html"):
        environment("grader.classroom").get_template(name)


def render_index(manifest: Manifest, shared: Sequence[Cluster], course: Course) -> str:
    page = environment("grader.classroom").get_template("index.html")
    return page.render(
        manifest=manifest,
        overview=overview_of(manifest, course),
        waiting=[entry for entry in manifest.entries if entry.needs],
        shared=shared,
        experiments=course.experiments,
    )
