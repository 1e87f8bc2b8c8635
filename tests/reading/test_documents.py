"""Typed reports. The saw dust pipe's k = Q ln(37.5/22.5) / (2π × 0.5 × ΔT), and ln(37.5/22.5) is 0.5108.

Trial 1: 30 W over 30 K gives 0.1626. Trial 2: 56 W over 50 K gives 0.1821. Their mean is 0.1724.
"""

import io
import re
import subprocess
import sys
import zipfile
import zlib

import docx
import pytest
import typst
from docx.oxml import parse_xml
from PIL import Image

import grader
from grader.classroom.folder import ResultsFolder
from grader.errors import UnreadableError
from grader.marking.files import mark_file
from grader.reading import files
from grader.reading.files import open_book, pictures
from rubrics import load_course
from tests.web.reviewing import Tab

COURSE = load_course()
WORD = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
MATH = 'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'
READINGS = [
    ["1", "60", "0.5", "70", "71", "72", "40", "42"],
    ["2", "80", "0.7", "100", "101", "102", "50", "52"],
]


def results(k="0.1821"):
    return [
        ["Trial", "Q (W)", "Ti (°C)", "To (°C)", "ΔT (K)", "k (W/mK)"],
        ["1", "30", "71", "41", "30", "0.1626"],
        ["2", "56", "101", "51", "50", k],
    ]


def picture():
    Image.new("RGB", (300, 120), "grey").save(stream := io.BytesIO(), "PNG")
    return stream.getvalue()


def saved(document):
    document.save(stream := io.BytesIO())
    return stream.getvalue()


def add_table(document, rows):
    table = document.add_table(len(rows), len(rows[0]))
    for row, texts in zip(table.rows, rows, strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    return table


def word_report(table=None):
    document = docx.Document()
    for line in ("Lagged pipe with saw dust", "Student 001, Roll No. ME-001", "Table 1: Readings"):
        document.add_paragraph(line)
    headings = [
        ["Trial", "Heater", "", "Temperature (°C)", *[""] * 4],
        ["", "V", "I", "T1", "T2", "T3", "T4", "T5"],
    ]
    readings = add_table(document, headings + READINGS)
    for first, last in (((0, 0), (1, 0)), ((0, 1), (0, 2)), ((0, 3), (0, 7))):
        readings.cell(*first).merge(readings.cell(*last))
    document.add_paragraph("Table 2: Results")
    add_table(document, table) if table else document.add_picture(io.BytesIO(picture()))
    document.add_paragraph("Average k = 0.1724 W/mK")
    return saved(document)


def pdf(source):
    return typst.compile(source.encode())


def typeset(rows):
    return ", ".join(f"[{text}]" for row in rows for text in row)


def pdf_report(stroke, k="0.1821"):
    return pdf(f"""
        #set page(header: [Heat Transfer Laboratory], numbering: "1")
        #set table(stroke: {stroke}, align: center + horizon, inset: 7pt)
        = Lagged pipe with saw dust
        Roll No: ME-001

        Table 1: Readings
        #table(columns: 8, table.cell(rowspan: 2)[Trial], table.cell(colspan: 2)[Heater],
          table.cell(colspan: 5)[Temperature (°C)], [V], [I], ..range(1, 6).map(n => [T#sub[#n]]),
          {typeset(READINGS)})
        Sample calculation (trial 1)
        $ k = (30 times 0.5108) / (2 pi times 0.5 times 30) = 1.626 times 10^(-1) "W/mK" $
        #pagebreak()
        Table 2: Results
        #table(columns: 6, {typeset(results(k))})
        Average k = 0.1724 W/mK
    """)


def rows_of(data):
    rows = {}
    for (row, _), cell in sorted(open_book(data, "report").sheets[0].cells.items()):
        rows.setdefault(row, []).append(cell.value)
    return list(rows.values())


RULED, ACROSS_ONLY, UNRULED = "0.5pt", "(x: none, y: 0.5pt)", "none"


@pytest.mark.parametrize("stroke", [None, RULED, ACROSS_ONLY, UNRULED])
def test_a_right_report_gets_full_marks_under_its_students_id(stroke):
    result = mark_file(pdf_report(stroke) if stroke else word_report(results()), "report", COURSE)
    assert (result.status, result.score, result.all_right, result.student.id) == (
        "graded",
        10,
        True,
        "ME-001",
    )


def test_a_slip_is_named_at_its_page_table_and_row():
    result = mark_file(pdf_report(UNRULED, k="0.0791"), "report.pdf", COURSE)  # 0.1821 / ln 10
    first = next(item for item in result.items() if item.verdict == "wrong")
    assert (first.cell, first.slip.kind) == ("page 2, table 2, row 3, column 6", "log_base")
    assert "Report!" not in result.to_json().replace('"heading_cell":"Report!', "")


def test_a_word_file_has_page_numbers_only_where_word_has_noted_them():
    data = word_report(results("0.0791"))
    document = docx.Document(io.BytesIO(data))
    document.paragraphs[3].runs[0]._r.insert(0, parse_xml(f"<w:lastRenderedPageBreak {WORD}/>"))
    for report, page in ((data, ""), (saved(document), "page 2, ")):
        wrong = [item.cell for item in mark_file(report, "r", COURSE).items() if item.verdict == "wrong"]
        assert wrong[0] == f"{page}table 2, row 3, column 6"


def test_a_fraction_and_a_power_in_a_pdf_are_read_into_their_line():
    assert ["k = (30 × 0.5108)/(2π × 0.5 × 30) = 1.626 × 10⁻¹ W/mK"] in rows_of(pdf_report(UNRULED))


def test_scripts_equations_and_tracked_changes_in_word_are_read_as_they_look():
    document = docx.Document()
    line = document.add_paragraph("h")
    line.add_run("exp").font.subscript = True
    line.add_run(" = 5 × 10")
    for piece in "-2":
        line.add_run(piece).font.superscript = True
    changed = document.add_paragraph("Q = ")._p
    changed.append(parse_xml(f"<w:del {WORD}><w:r><w:delText>25</w:delText></w:r></w:del>"))
    changed.append(parse_xml(f"<w:ins {WORD}><w:r><w:t>30</w:t></w:r></w:ins>"))
    run = "<m:r><m:t>{}</m:t></m:r>".format
    ratio = f"<m:f><m:num>{run('70-40')}</m:num><m:den>{run('30')}</m:den></m:f>"
    document.add_paragraph()._p.append(parse_xml(f"<m:oMath {MATH}>{run('R=')}{ratio}</m:oMath>"))
    document.add_paragraph("= 1 K/W")
    assert rows_of(saved(document)) == [["h_exp = 5 × 10⁻²"], ["Q = 30"], ["R=(70-40)/30 = 1 K/W"]]


@pytest.mark.parametrize("stroke", [RULED, UNRULED])
@pytest.mark.parametrize("repeat", ["true", "false"], ids=["headings repeated", "headings once"])
def test_a_table_that_crosses_a_page_is_one_table(stroke, repeat):
    rows = [[str(10 * n), f"{30 + n / 10:.1f}"] for n in range(60)]
    data = pdf(f"""
        #set page(header: [Heat Transfer Laboratory], numbering: "1")
        #table(columns: 2, stroke: {stroke},
          table.header(repeat: {repeat})[Time (s)][Disc (°C)], {typeset(rows)})
    """)
    sheet = open_book(data, "report").sheets[0]
    assert rows_of(data) == [["Time (s)", "Disc (°C)"], *rows]
    assert sheet.place(max(sheet.cells)) == "page 2, table 1, row 61, column 2"


def test_results_that_may_be_in_a_picture_go_to_a_person_with_the_picture():
    data = word_report()
    result = mark_file(data, "report.docx", COURSE)
    assert (result.status, "may be in a picture" in result.problems[0]) == ("needs_review", True)
    assert [one.data for one in pictures(data).pictures] == [picture()]


def test_a_graph_in_a_report_is_left_for_a_person_and_never_called_absent():
    for data, statuses in ((pdf_report(RULED), ["picture"]), (word_report(results()), [])):
        assert [graph.status for graph in mark_file(data, "r", COURSE).experiments[0].graphs] == statuses


def test_the_review_page_shows_the_page_that_a_finding_is_on(tmp_path):
    (tmp_path / "ME-001.pdf").write_bytes(pdf_report(RULED, k="0.0791"))
    grader.grade(tmp_path / "ME-001.pdf", tmp_path / "out", jobs=1)
    tab = Tab(ResultsFolder(tmp_path / "out"))
    page = tab.get("/work/ME-001").text
    anchor = re.search(r'href="#([\w-]+)">page 2, table 2, row 3, column 6', page)[1]
    assert re.search(rf'(?s)id="{anchor}".*?<figcaption>Page (\d)', page)[1] == "2"
    assert tab.get("/work/ME-001/files/0/pictures/1").mimetype == "image/jpeg"


def test_a_scan_goes_to_a_person_with_its_pages():
    page = Image.new("RGB", (600, 800), "white")
    page.save(stream := io.BytesIO(), "PDF", save_all=True, append_images=[page])
    result = mark_file(stream.getvalue(), "scan.pdf", COURSE)
    assert (result.status, result.problems[0].startswith("This is a scan")) == ("unreadable", True)
    assert [one.data[:3] for one in pictures(stream.getvalue()).pictures] == [b"\xff\xd8\xff"] * 2


def one_page_pdf(content, trailer=b""):
    return (
        b"%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n"
        b"2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
        b"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Contents 4 0 R>>endobj\n"
        + b"4 0 obj<</Filter/FlateDecode/Length %d>>\nstream\n%s\nendstream\nendobj\n"
        % (len(content), content)
        + b"trailer\n<</Root 1 0 R%s>>\n%%%%EOF\n" % trailer
    )


LOCK = b"/ID[(a)(a)]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O(%s)/U(%s)>>" % (b"o" * 32, b"u" * 32)


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: pdf("#for n in range(61) [a #pagebreak(weak: true)]"), "more than 60 pages"),
        (lambda: one_page_pdf(zlib.compress(b"0 0 m 1 1 l S " * 300_000)), "3 MB of drawing on page 1"),
        (lambda: one_page_pdf(zlib.compress(b""), LOCK), "password"),
        (lambda: pdf_report(RULED)[:3000], "damaged"),
        (lambda: word_report(results())[:3000], "damaged"),
    ],
    ids=["pages", "drawing", "locked", "cut pdf", "cut docx"],
)
def test_a_report_that_cannot_be_read_gets_its_reason(make, reason):
    with pytest.raises(UnreadableError, match=reason):
        open_book(make(), "report")


def test_without_the_extra_a_pdf_is_told_how_to_install_it(monkeypatch):
    monkeypatch.setattr(files, "find_spec", lambda name: None)
    assert 'pip install "heatlab-grader[documents]"' in mark_file(pdf_report(RULED), "r", COURSE).problems[0]


def sheet(rows):
    table = [["Lagged pipe with saw dust"], [], ["Trial", "V", "I", "T1", "T2", "T3", "T4", "T5"], *READINGS]
    return "\n".join(",".join(row) for row in [*table, [], *rows])


@pytest.mark.parametrize(
    ("rows", "status"), [([*results(), [], ["Average k", "0.1724"]], "graded"), ([], "needs_review")]
)
def test_beside_a_workbook_a_report_is_not_marked_and_its_results_are_not_lost(tmp_path, rows, status):
    with zipfile.ZipFile(tmp_path / "submissions.zip", "w") as download:
        download.writestr("student001_1101_220101_lab.csv", sheet(rows))
        download.writestr("student001_1101_220102_report.pdf", pdf_report(RULED, k="0.0791"))
    [result] = grader.grade(tmp_path / "submissions.zip", tmp_path / "out", jobs=1).results
    assert (result.file, len(result.files), result.status) == ("student001_1101_220101_lab.csv", 2, status)
    assert not any(item.verdict == "wrong" for item in result.items())


def test_in_a_plain_folder_a_report_gives_way_to_its_students_workbook(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "ME-001.csv").write_text(sheet([*results(), [], ["Average k", "0.1724"]]), "utf-8")
    (tmp_path / "in" / "report.pdf").write_bytes(pdf_report(RULED, k="0.0791"))
    run = grader.grade(tmp_path / "in", tmp_path / "out", jobs=1)
    assert (run.waiting, [(one.file, one.score) for one in run.results]) == ({}, [("ME-001.csv", 10)])


def test_checking_a_workbook_imports_no_reader_of_reports(tmp_path):
    (tmp_path / "lab.csv").write_text(sheet(results()), encoding="utf-8")
    code = "import grader, sys; grader.check('lab.csv'); "
    code += "print([name for name in sys.modules if 'pdf' in name or 'files.documents' in name])"
    run = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert run.stdout == "[]\n"
