"""The commands, examples and links in the README and the docs are real."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

import grader
import reference.solving
from grader.cli import cli
from reference.catalogue import library
from reference.declaration import ExperimentFile, MethodKeys, StepKeys
from reference.functions import FUNCTIONS
from rubrics import load_course
from rubrics.declaration import RubricFile, StepMarks

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SERVERS = ("start", "serve", "review")


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text("utf-8"))


def pages_with(language):
    return pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, language)], ids=lambda p: p.name)


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    for folder in ("submissions_example", "docs/examples"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)


@pages_with("console")
def test_the_commands_run_in_order_and_print_what_is_shown(page, checkout):
    for command, shown in re.findall(
        r"(?m)^\$ grader (.*)\n((?:[^$\n].*\n|\n)*)", "".join(blocks(page, "console"))
    ):
        words = shlex.split(command)
        if words[0] in SERVERS:
            # These run until they are stopped; the web tests start them.
            assert cli.commands[words[0]].make_context(words[0], words[1:], resilient_parsing=True)
            continue
        run = CliRunner().invoke(cli, words, catch_exceptions=False)
        assert run.exit_code in ((0, 1) if words[0] == "check" else (0,)), run.output
        assert " ".join(shown.split()) in " ".join(run.output.split())


@pages_with("pycon")
def test_the_python_examples_give_what_is_shown(page, checkout):
    test = doctest.DocTestParser().get_doctest("".join(blocks(page, "pycon")), {}, page.name, None, 0)
    assert doctest.DocTestRunner().run(test).failed == 0


def test_the_engines_docstring_example_gives_what_is_shown():
    assert doctest.testmod(reference.solving) == (0, 2)


@pages_with("yaml")
def test_the_yaml_examples_load(page, tmp_path):
    examples = {path.read_text("utf-8") for path in (ROOT / "docs" / "examples").rglob("*.yaml")}
    for text in blocks(page, "yaml"):
        (tmp_path / "example.yaml").write_text(text, encoding="utf-8")
        assert load_course(tmp_path).rubrics
        assert "\nid:" not in text or text in examples


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        headings = re.findall(r"(?m)^#+ (.*)", path.read_text("utf-8")) if anchor else []
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("rubrics.md", [*RubricFile.model_fields, *StepMarks.model_fields]),
        (
            "writing-an-experiment.md",
            [*ExperimentFile.model_fields, *StepKeys.model_fields, *MethodKeys.model_fields],
        ),
        ("writing-an-experiment.md", [name for name in FUNCTIONS if not name.startswith("water_")]),
        ("experiments.md", list(load_course().experiments)),
        ("library.md", list(library())),
        ("python.md", grader.__all__),
    ],
)
def test_a_reference_page_leaves_nothing_out(page, names):
    words = set(re.findall(r"\w+", (ROOT / "docs" / page).read_text("utf-8")))
    assert set(names) - words == set()
