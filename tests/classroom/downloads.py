"""Simulated hand-ins, and the downloads and gradebooks that platforms make of them."""

import csv
import io
import zipfile
from functools import cache

from grader.classroom.batch import grade
from tests.simulation import as_xlsx, find_slip, simulate

PIPE = "lagged_pipe"
POWDER = "insulating_powder"


@cache
def right(student, experiment=PIPE):
    """10 out of 10."""
    return as_xlsx(simulate(experiment, student, every_step=False))


@cache
def with_log10(student):
    """6 out of 10: k is worth 4, and its average is carried."""
    return as_xlsx(simulate(PIPE, student, every_step=False, slip=find_slip(PIPE, "log₁₀ for ln")))


def zipped(entries):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return stream.getvalue()


def unzipped(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def folder_of(path, files):
    for name, content in files.items():
        write(path / name, content)
    return path


def graded_download(tmp_path, gradebook, *downloads, encoding="utf-8", **options):
    zips = [write(tmp_path / f"download {n}.zip", zipped(entries)) for n, entries in enumerate(downloads)]
    roster = write(tmp_path / "gradebook export.csv", gradebook.replace("{}", "").encode(encoding))
    return grade(zips, tmp_path / "results", roster=roster, jobs=1, reports=False, **options)


def rows_of(path):
    return list(csv.DictReader(io.StringIO(path.read_bytes().decode("utf-8-sig"), newline="")))


def sidecar(name, username, *files):
    listed = "".join(f"\tOriginal filename: {own}\r\n\tFilename: {entry}\r\n\r\n" for own, entry in files)
    return (
        f"Name: {name} ({username})\r\nAssignment: Lab_1\r\nDate Submitted: Monday\r\n"
        f"Current Grade: Needs Grading\r\n\r\nSubmission Field:\r\nNone.\r\n\r\nFiles:\r\n{listed}"
    )


# Each gradebook is for one class and an assignment worth 25, with {} where a mark goes. Student 001 is all
# right, Étudiant 002 used log₁₀, 学生 003 handed in a damaged file, and Student 004 nothing.
CANVAS = (
    "\ufeffStudent,ID,SIS User ID,SIS Login ID,Section,Quiz (9000),Lab 1 (9001),Current Score\r\n"
    ",,,,,,Manual Posting,\r\n"
    "    Points Possible,,,,,5.00,25.00,(read only)\r\n"
    '"001, Student",1001,0041,s001,A,4.50,{},90.00\r\n'
    '"002, Étudiant",1002,0042,s002,A,EX,{},\r\n'
    '"003, 学生",1003,0043,s003,A,,12.00,\r\n'
    '"004, Student",1004,0044,s004,A,3.00,,60.00\r\n'
)
MOODLE = (
    '\ufeffIdentifier,"Full name","Email address",Status,Grade,"Maximum grade","Grade can be changed",'
    '"Last modified (submission)","Last modified (grade)","Feedback comments"\n'
    '"Participant 1001","Student 001",s001@example.org,"Submitted for grading",{},25.00,Yes,-,-,\n'
    '"Participant 1002","Étudiant 002",s002@example.org,"Submitted for grading - 2 hours late",{},25.00,Yes,'
    '"Monday, 9:00",-,"<p>Seen,\n""in person""</p>"\n'
    '"Participant 1003","学生 003",s003@example.org,"Submitted for grading",,25.00,Yes,"Monday, 9:00",-,\n'
    '"Participant 1004","Student 004",s004@example.org,"No submission",,25.00,Yes,-,-,\n'
)
BLACKBOARD = (
    '\ufeff"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Last Access"\t"Availability"\t'
    '"Total [Total Pts: up to 30 Score] |8999"\t"Quiz [Total Pts: 5 Score] |9000"\t'
    '"Lab_1 [Total Pts: 25 Score] |9001"\r\n'
    '"001"\t"Student"\t"s_001"\t"0041"\t""\t"Yes"\t"4.50"\t"4.50"\t"{}"\r\n'
    '"002"\t"Étudiant"\t"t002"\t"0042"\t""\t"Yes"\t""\t""\t"{}"\r\n'
    '"003"\t"学生"\t"u003"\t"0043"\t""\t"Yes"\t""\t""\t"Needs Grading"\r\n'
    '"004"\t"Student"\t"v004"\t"0044"\t""\t"Yes"\t""\t""\t""\r\n'
)
BRIGHTSPACE = (
    "OrgDefinedId,Last Name,First Name,Lab 1 Points Grade <Numeric MaxPoints:25 Weight:5>,"
    "End-of-Line Indicator\r\n"
    "#0041,001,Student,{},#\r\n"
    "#0042,002,Étudiant,{},#\r\n"
    "#0043,003,学生,,#\r\n"
    "#0044,004,Student,,#\r\n"
)
