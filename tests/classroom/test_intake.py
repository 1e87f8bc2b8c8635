import io
import os
import zipfile
from datetime import datetime

import pytest

from grader.classroom.intake import sources
from grader.classroom.intake.handins import hand_ins
from grader.classroom.intake.sources import Finder
from grader.classroom.vault import Vault
from tests.classroom.downloads import folder_of, sidecar, write, zipped


@pytest.fixture
def take_in(tmp_path):
    def take(*paths):
        vault = Vault(tmp_path / "vault")
        return hand_ins(Finder(vault).in_paths(paths), vault)

    return take


@pytest.fixture
def unzip(tmp_path, take_in):
    def take(entries):
        contents = entries if isinstance(entries, dict) else {name: name for name in entries}
        return take_in(write(tmp_path / "download.zip", zipped(contents)))

    return take


def names(hand_in):
    return [file.name for file in hand_in.files]


@pytest.mark.parametrize(
    ("entry", "platform", "id", "name", "late"),
    [
        ("001student_1001_5001_lab1.xlsx", "canvas", "1001", "001student", False),
        ("002étudiant_LATE_1002_5002_lab_1_2.xlsx", "canvas", "1002", "002étudiant", True),
        ("003学生_late_1003_5003_2026_10_lab.xlsx", "canvas", "1003", "003学生", True),
        ("student_four_1004_5004_123_456_lab.xlsx", "canvas", "1004", "student_four", False),
        ("004student_1004_5004_lab_3_220104_2026_final.xlsx", "canvas", "1004", "004student", False),
        ("004student_LATE_42_5004_Exp_2_21045_2026_pipe.xlsx", "canvas", "42", "004student", True),
        ("anon_aB3dE_5006_lab_3_220104_2026_final.xlsx", "canvas", "anon_aB3dE", "", False),
        ("bench_3_1005_5005_lab_3_220104_2026_final.xlsx", "canvas", "1005", "bench_3", False),
        ("bench_3_1005_5005_lab1.xlsx", "canvas", "1005", "bench_3", False),
        ("bench_3_LATE_1005_5005_lab1.xlsx", "canvas", "1005", "bench_3", True),
        ("LATE_anon_aB3dE_5006_lab1.xlsx", "canvas", "anon_aB3dE", "", True),
        ("Student 001_1001_assignsubmission_file/lab1.xlsx", "moodle", "1001", "Student 001", False),
        ("Student 001_1001_assignsubmission_file_/week 1/a.xlsx", "moodle", "1001", "Student 001", False),
        ("Course-Lab 1/学生 003_1003_assignsubmission_file_lab_1.xlsx", "moodle", "1003", "学生 003", False),
        ("Lab 1_s001_attempt_2000-01-02-03-04-05_lab1.xlsx", "blackboard", "s001", "", False),
        (
            "1001-9001 - Student 001 - Jan 2, 2000 304 PM/a - b.xlsx",
            "brightspace",
            "1001",
            "Student 001",
            False,
        ),
        ("1001-9001 - Bench - 3 - Jan 2, 2000 3:04 PM - lab.xlsx", "brightspace", "1001", "Bench - 3", False),
    ],
)
def test_the_student_is_taken_from_the_platforms_naming(unzip, entry, platform, id, name, late):
    [hand_in] = unzip([entry])
    assert (hand_in.platform, hand_in.id, hand_in.name, hand_in.late) == (platform, id, name, late)


@pytest.mark.parametrize(
    "files",
    [
        ["lab_3_1001_data.xlsx", "lab_3_1002_data.xlsx"],
        ["lab_2026_10_a.xlsx", "lab_2026_11_b.xlsx"],
        ["student_101_2026_pipe.xlsx", "student_102_2026_pipe.xlsx"],
        ["me_1001_5001_a.xlsx", "me_1002_5002_a.xlsx", "me_1003_5003_a.xlsx"],
        ["a_1001_5001_a.xlsx", "b.xlsx", "c.xlsx"],
    ],
)
def test_plain_names_that_look_like_canvas_stay_separate_files(unzip, files):
    assert [(hand_in.platform, names(hand_in)) for hand_in in unzip(files)] == [(None, [f]) for f in files]


def test_a_download_that_was_unpacked_is_still_recognised(tmp_path, take_in):
    files = {
        "Student 001_1001_assignsubmission_file/a.xlsx": "a",
        "Student 001_1001_assignsubmission_file/b.csv": "b",
    }
    [hand_in] = take_in(folder_of(tmp_path / "download", files))
    assert (hand_in.id, names(hand_in)) == ("1001", ["a.xlsx", "b.csv"])


def test_the_latest_attempt_is_found_by_its_time_and_not_its_spelling(unzip):
    times = ["Feb 1, 2000 1205 AM", "Feb 1, 2000 905 AM", "Feb 1, 2000 1205 PM", "Jan 30, 2000 1159 PM"]
    [hand_in] = unzip(
        [f"1-9 - Student 001 - {when}/{n}.xlsx" for n, when in enumerate(times)] + ["index.html"]
    )
    assert (names(hand_in), hand_in.attempt, len(hand_in.earlier)) == (["2.xlsx"], 4, 3)
    assert hand_in.submitted == datetime(2000, 2, 1, 12, 5)
    assert not hand_in.order_in_doubt


def test_attempts_whose_dates_cannot_be_read_are_in_doubt(unzip):
    [hand_in] = unzip([f"1-9 - Student 001 - {day} févr. 2000 0905/a.xlsx" for day in (9, 10)])
    assert hand_in.order_in_doubt


def test_a_later_canvas_upload_wins_whichever_download_is_named_first(tmp_path, take_in):
    second = write(tmp_path / "second.zip", zipped({"a_LATE_1001_5900_lab-1.xlsx": "new"}))
    first = write(tmp_path / "first.zip", zipped({"a_1001_5001_lab.xlsx": "old"}))
    [hand_in] = take_in(second, first)
    assert (names(hand_in), hand_in.late) == (["a_LATE_1001_5900_lab-1.xlsx"], True)


def test_of_two_moodle_downloads_the_one_saved_later_wins(tmp_path, take_in):
    for name, work, saved in (("lab (1).zip", "new.xlsx", 2e9), ("lab.zip", "old.xlsx", 1e9)):
        path = write(tmp_path / "class" / name, zipped({f"Student 001_1_assignsubmission_file/{work}": work}))
        os.utime(path, (saved, saved))
    assert list(map(names, take_in(tmp_path / "class"))) == [["new.xlsx"]]


def test_blackboards_note_gives_the_name_and_claims_a_mangled_file(unzip):
    note = sidecar("Étudiant 002", "s_002", ("données.xlsx", "Lab_1_s_002_a1b2.xlsx"))
    [hand_in] = unzip({"Lab_1_s_002_attempt_2000-01-02-03-04-05.txt": note, "Lab_1_s_002_a1b2.xlsx": "work"})
    assert (hand_in.name, hand_in.id, names(hand_in)) == ("Étudiant 002", "s_002", ["Lab_1_s_002_a1b2.xlsx"])


def test_typed_text_alone_is_listed_with_what_to_hand_in(unzip):
    [hand_in] = unzip(["001student_1001_text.html"])
    assert "Hand in the workbook" in hand_in.files[0].refusal


def test_a_students_own_zip_is_opened_and_joined(unzip):
    [hand_in] = unzip({"a_1001_5001_lab.zip": zipped({"graph.png": "g", "lab/pipe.xlsx": "p"})})
    assert names(hand_in) == ["pipe.xlsx", "graph.png"]
    assert {file.entry for file in hand_in.files} == {"a_1001_5001_lab.zip"}


def test_lock_files_and_mac_debris_are_skipped(tmp_path, take_in, unzip):
    files = dict.fromkeys(["a.xlsx", "~$a.xlsx", ".~lock.a.ods#", "__MACOSX/x", "._a.xlsx", ".DS_Store"], "x")
    assert list(map(names, unzip(files))) == [["a.xlsx"]]
    assert list(map(names, take_in(folder_of(tmp_path / "class", files)))) == [["a.xlsx"]]


PREFIXES = [
    "001student_1001_500{}_",
    "Student 001_1001_assignsubmission_file/",
    "Student 001_1001_assignsubmission_file_",
    "Lab 1_s001_attempt_2000-01-02-03-04-05_",
    "1001-9001 - Student 001 - Jan 2, 2000 304 PM/",
    "1001-9001 - Student 001 - Jan 2, 2000 304 PM - ",
]


@pytest.mark.parametrize("prefix", PREFIXES)
def test_debris_is_skipped_behind_a_platforms_prefix(unzip, prefix):
    entries = [prefix.format(n) + name for n, name in enumerate(["a.xlsx", "~$a.xlsx", "._a.xlsx"])]
    [hand_in] = unzip(entries)
    assert [file.entry for file in hand_in.files] == entries[:1]


@pytest.mark.parametrize("prefix", PREFIXES)
def test_a_student_who_sent_only_the_lock_file_has_handed_in_and_is_told(unzip, prefix):
    [hand_in] = unzip([prefix.format(1) + "~$a.xlsx"])
    assert hand_in.platform and "Close the workbook" in hand_in.files[0].refusal


def test_a_second_download_does_not_make_a_second_attempt(tmp_path, take_in):
    download = zipped({"1-9 - Student 001 - Jan 2, 2000 304 PM/a.xlsx": "work"})
    [hand_in] = take_in(write(tmp_path / "first.zip", download), write(tmp_path / "second.zip", download))
    assert (hand_in.attempt, hand_in.earlier) == (1, ())


def test_no_entry_gives_a_name_that_leaves_the_folder_or_is_used_twice(tmp_path, unzip):
    found = unzip(
        ["../../a.xlsx", "/tmp/A.xlsx", "C:\\x\\a.xlsx", "x/con.xlsx", "y/<b>?.csv", "学" * 200 + ".csv"]
    )
    keys = [hand_in.key for hand_in in found]
    assert len({key.casefold() for key in keys}) == 6
    assert all(key.replace("-", "").isalnum() and len(key.encode()) < 100 and key != "con" for key in keys)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["download.zip", "vault"]


def test_utf8_names_are_read_even_where_the_zip_does_not_say_so(tmp_path, take_in):
    data = zipped({"XXtudiant.xlsx": "x"}).replace(b"XX", "É".encode())
    assert names(take_in(write(tmp_path / "mac.zip", data))[0]) == ["Étudiant.xlsx"]


def test_a_damaged_entry_costs_that_entry_alone(tmp_path, take_in):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("a.csv", "first")
        archive.writestr("b.csv", "second")
    bad, good = take_in(write(tmp_path / "d.zip", stream.getvalue().replace(b"first", b"worst")))
    assert "damaged" in bad.files[0].refusal
    assert (good.files[0].refusal, (tmp_path / "vault" / good.files[0].digest).read_text()) == ("", "second")


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (zipped({"a.xlsx": "x"})[:-30], "damaged or incomplete"),
        (zipped({}), "holds no files"),
        (
            zipped({"1.zip": zipped({"2.zip": zipped({"3.zip": zipped({"a.xlsx": "x"})})})}),
            "more than 3 deep",
        ),
        (zipped({f"{n}.csv": "x" for n in range(11)}), "more than 10 files"),
        (zipped({"a.csv": "0" * 100_001}), "larger than"),
        (zipped({f"{n}.csv": "0" * 100_000 for n in range(10)}), "would unpack to"),
    ],
    ids=["cut short", "empty", "deep", "many", "large", "bomb"],
)
def test_a_zip_past_a_limit_is_listed_with_the_reason(tmp_path, take_in, monkeypatch, content, reason):
    monkeypatch.setattr(sources, "MAX_ZIP_ENTRIES", 10)
    monkeypatch.setattr(sources, "FILE_BYTES", 100_000)
    [hand_in] = take_in(write(tmp_path / "bad.zip", content))
    assert reason in hand_in.files[0].refusal


def test_a_file_named_twice_is_taken_once(tmp_path, take_in):
    folder = folder_of(tmp_path / "class", {"a.xlsx": "x"})
    assert len(take_in(folder, folder / "a.xlsx", folder)) == 1
