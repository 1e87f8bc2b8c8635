"""Three weeks of a simulated class of 40, whose eight groups take three rigs in rotation."""

from dataclasses import replace

import pytest
from click.testing import CliRunner

import grader
from grader.cli import cli
from tests.classroom.downloads import PIPE, POWDER, folder_of, rows_of, write
from tests.simulation import as_xlsx, find_slip, measure, simulate

ROD = "metal_rod"
RIGS = (PIPE, POWDER, ROD)
GROUPS = {letter: range(5 * place + 1, 5 * place + 6) for place, letter in enumerate("ABCDEFGH")}
ROSTER = "id,name,group,email\n" + "".join(
    f"ME-{n:03},Student {n:03},Bench {letter},s{n}@example.edu\n"
    for letter, group in GROUPS.items()
    for n in group
)
COURSE = f"experiment: all\noffered: [{', '.join(RIGS)}]\nlate_penalty: {{per_day: 10%, at_most: 25%}}\n"


def rig_of(letter, week):
    return RIGS[("ABCDEFGH".index(letter) + week - 1) % 3]


def readings_of(letter, experiment):
    """On the lagged pipe, T5 reads 20 K high."""
    readings = measure(experiment, GROUPS[letter][0], trials=3)
    if experiment == PIPE:
        readings = replace(readings, trials=[each | {"T5": each["T5"] + 20} for each in readings.trials])
    return readings


def workbook(letter, experiment, *heading, readings_from=None, slip=None):
    readings = readings_of(readings_from or letter, experiment)
    sheet = simulate(experiment, GROUPS[letter][0], every_step=False, readings=readings, slip=slip)
    return as_xlsx(replace(sheet, rows=[sheet.rows[0], *heading, *sheet.rows[3:]]))


def week_of(week):
    """Bench A writes its ids on the sheet, B names its file, and the others hand in a file each."""
    files = {
        "lab.xlsx": workbook(
            "A", rig_of("A", week), ["Roll No:", ", ".join(f"ME-{n:03}" for n in GROUPS["A"])]
        ),
        "Bench B.xlsx": workbook("B", rig_of("B", week)),
    }
    for letter in "CDEFGH":
        for n in GROUPS[letter]:
            names = (
                f"ME-{n:03}_lab.xlsx",
                f"Student {n:03} - Lab.xlsx",
                f"Student {n:03}/Lab/Version 1/lab.xlsx",
            )
            files[names[n % 3]] = workbook(letter, rig_of(letter, week))
    return files


@pytest.fixture(scope="module")
def term(tmp_path_factory):
    root = tmp_path_factory.mktemp("term")
    weeks = {week: week_of(week) for week in (1, 2, 3)}
    log10 = find_slip(PIPE, "log₁₀ for ln")
    weeks[1]["ME-018_lab.xlsx"] = workbook("D", PIPE, slip=log10)  # 6 of 10, and mended in week 3.
    weeks[3]["ME-018_pipe again.xlsx"] = workbook("D", PIPE)
    weeks[2]["ME-012_lab.xlsx"] = workbook("C", PIPE, readings_from="G")  # Bench G had that rig in week 1.
    del weeks[2]["ME-021_lab.xlsx"], weeks[2]["ME-024_lab.xlsx"], weeks[3]["ME-039_lab.xlsx"]
    write(
        root / "week2" / "overrides.csv",
        "student,experiment,points,status,days_late,reviewed\n"
        "ME-012,,,,,yes\n"
        f"ME-021,{ROD},7,,\nME-024,{ROD},,exempt,\nME-003,{POWDER},4,,\nME-007,{ROD},,absent,\nME-030,,,,2\n",
    )
    # These two sheets state another length of pipe than their benches do, which the TA accepts.
    write(root / "week3" / "overrides.csv", "student,file,reviewed\nME-018,ME-018_pipe again.xlsx,yes\n")
    write(root / "course" / "all.yaml", COURSE)
    roster = write(root / "roster.csv", ROSTER)
    for week, files in weeks.items():
        earlier = [argument for n in range(1, week) for argument in ("--compare", root / f"week{n}")]
        run(
            *("grade", folder_of(root / f"in{week}", files), "--out", root / f"week{week}", *earlier),
            *("--roster", roster, "--rubrics", root / "course", "--jobs", 1, "--no-reports"),
        )
    return root


def run(*arguments):
    ran = CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)
    assert ran.exit_code == 0, ran.output
    return ran.output


def added_up(term, *options):
    said = run("term", *sorted(term.glob("week?")), "--out", term / "term.csv", *options)
    return said, {row["student"]: row for row in rows_of(term / "term.csv")}


def test_each_experiment_counts_once_for_every_student(term):
    said, rows = added_up(term, "--by", "experiment")
    assert list(rows["ME-001"])[:7] == ["student", "name", *RIGS, "total", "owes"]
    unusual = {
        "ME-003": (24, 30, ""),  # Their own mark on the group's work.
        "ME-007": (20, 30, ROD),
        "ME-021": (27, 30, ""),
        "ME-024": (20, 20, ""),
        "ME-030": (28, 30, ""),
        "ME-039": (20, 30, PIPE),
    }
    expected = {f"ME-{n:03}": (30, 30, "") for n in range(1, 41)} | unusual
    assert {id: (float(r["total"]), float(r["out_of"]), r["owes"]) for id, r in rows.items()} == expected
    assert (rows["ME-030"]["late_penalty"], rows["ME-024"]["exempt"]) == ("2.0", ROD)
    assert "Check thermocouple T5" in said


@pytest.mark.parametrize(("rule", "mark"), [("first", "6.0"), ("best", "10.0")])
def test_the_course_says_which_try_counts(term, tmp_path, rule, mark):
    write(tmp_path / "all.yaml", f"{COURSE}repeats: {rule}\n")
    assert added_up(term, "--by", "experiment", "--rubrics", tmp_path)[1]["ME-018"][PIPE] == mark


def test_the_table_by_week_warns_of_the_repeat(term):
    said, rows = added_up(term)
    assert f"ME-018 handed in {PIPE} in week1 and week3" in said
    assert (rows["ME-018"]["total"], rows["ME-018"]["repeats"], rows["ME-017"]["repeats"]) == (
        "36.0",
        PIPE,
        "",
    )


def test_only_the_copy_from_another_bench_is_listed(term):
    listed = [rows_of(term / f"week{week}" / "similar.csv") for week in (1, 2, 3)]
    assert [{row["student_a"] for row in rows} for rows in listed] == [set(), {"ME-012"}, set()]
    assert {row["student_b"] for row in listed[1]} == {f"ME-{n:03}" for n in GROUPS["G"]}
    assert "Readings from earlier work" in (term / "week2" / "index.html").read_text("utf-8")


def test_the_index_and_the_term_page_name_the_faulty_thermocouple(term):
    grader.term_total(sorted(term.glob("week?")), term / "term.html", by="experiment")
    for page in (term / "week1" / "index.html", term / "term.html"):
        assert page.read_text("utf-8").count("Check thermocouple") == 1
        assert "Check thermocouple T5" in page.read_text("utf-8")


def test_the_gradebook_has_a_row_for_each_student_and_the_penalty_apart(term):
    rows = {row["student"]: row for row in rows_of(term / "week2" / "gradebook.csv")}
    assert len(rows) == 40
    assert [rows[f"ME-{n:03}"]["score"] for n in (2, 3, 7, 21)] == ["10.0", "4.0", "", "7.0"]
    assert [rows[f"ME-{n:03}"]["status"] for n in (7, 21, 24)] == ["absent", "paper", "exempt"]
    assert [rows["ME-030"][name] for name in ("score", "late_penalty", "after_penalty")] == [
        "10.0",
        "2.0",
        "8.0",
    ]


def test_the_export_writes_a_report_for_each_student_and_a_mail_merge_table(term):
    exported = grader.export(term / "week2")
    rows = {row["email"]: row for row in rows_of(exported.mail_merge)}
    assert (len(rows), exported.count, exported.held) == (38, 38, ())
    assert [rows[f"s{n}@example.edu"]["mark"] for n in (2, 3, 21, 30)] == ["10", "4", "7", "8"]
    reports = {
        n: (term / "week2/upload" / rows[f"s{n}@example.edu"]["file"]).read_text("utf-8") for n in (3, 21, 30)
    }
    assert "<strong>4</strong>" in reports[3]
    assert "<strong>7</strong>" in reports[21]
    assert "2 days late" in reports[30]
