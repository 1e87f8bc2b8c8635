import io
import select
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from click.testing import CliRunner

from grader.classroom.workers import Workers
from grader.cli import cli
from grader.reading.files import open_book
from grader.web.selfcheck.app import SelfCheck
from grader.web.selfcheck.rate import Allowance
from grader.web.serving import UPLOAD_BYTES
from rubrics import load_course
from tests.reports.own_course import course_with
from tests.web import hanging, writes
from tests.web.pages import text_of
from tests.web.servers import front_page, running, sending, upload
from tests.web.work import K_BY_LOG10, PIPE, pipe_workbook

WITH_LOG10 = pipe_workbook(2, K_BY_LOG10)


@pytest.fixture(scope="module")
def workers():
    with Workers(1) as workers:
        yield workers


@pytest.fixture
def site(workers):
    return SelfCheck(load_course(), workers, 300)


@pytest.fixture(scope="module")
def server():
    with running("serve") as server:
        yield server


def check(site, content, name="lab.xlsx", address="127.0.0.1", **fields):
    form = {"file": (io.BytesIO(content), name), **fields}
    return site.test_client().post("/check", data=form, environ_base={"REMOTE_ADDR": address})


@pytest.mark.parametrize(
    ("level", "names_the_slip", "gives_the_value"),
    [("verdicts", False, False), ("hints", True, False), ("solution", True, True)],
)
def test_the_rubric_says_how_much_the_page_gives_away(
    workers, tmp_path, level, names_the_slip, gives_the_value
):
    course = course_with(tmp_path, all=f"experiment: all\nfeedback: {level}\n")
    page = check(SelfCheck(course, workers, 300), WITH_LOG10).text
    assert "Pipe!T6" in page and "6 / 10" in text_of(page)
    assert ("logarithm" in page or "log₁₀" in page) == names_the_slip
    assert ("0.085" in page) == gives_the_value
    assert ("<svg" in page) == gives_the_value  # This experiment's plot shows calculated values.


@pytest.mark.parametrize("content", [b"", b"%PDF-1.7 a report", WITH_LOG10[:400], b"eggs,milk\n2,1\n"])
def test_a_bad_file_gets_a_page_that_says_what_to_hand_in(site, content):
    page = text_of(check(site, content).text)
    assert "could not be read" in page and "What to hand in" in page and "Check it again" in page


def test_a_form_with_no_file_or_an_unknown_experiment_is_told_so(site):
    no_file, unknown = site.test_client().post("/check"), check(site, WITH_LOG10, experiment="alchemy")
    assert (no_file.status_code, unknown.status_code) == (400, 400)
    assert "Choose your workbook" in no_file.text and "no such experiment" in unknown.text


def test_another_experiment_s_workbook_gets_a_question_and_no_mark(site):
    page = text_of(check(site, WITH_LOG10, experiment="pin_fin").text)
    assert "Which experiment is this?" in page and "seems to hold Heat transfer through a lagged pipe" in page
    assert "/ 10" not in page


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"experiment": PIPE}, "6 / 10"),
        ({"experiment": "pin_fin", "sure": ""}, "6 / 10"),
        ({"experiment": "pin_fin", "sure": "pin_fin"}, "things to fix"),
    ],
)
def test_a_choice_that_fits_or_is_confirmed_is_marked(site, fields, said):
    assert said in text_of(check(site, WITH_LOG10, **fields).text)


def test_a_course_s_own_variant_is_not_questioned_under_its_original_s_title(workers, tmp_path):
    course = course_with(tmp_path, mine=f"id: mine\nextends: {PIPE}\ntitle: Our pipe\n")
    assert "6 / 10" in text_of(check(SelfCheck(course, workers, 300), WITH_LOG10, experiment="mine").text)


def test_a_file_name_stays_text_and_loses_its_folders(site):
    page = check(site, b"", "reports/<img src=x>.xlsx").text
    assert "&lt;img src=x&gt;.xlsx" in page and "<img" not in page and "reports/" not in page


def test_every_page_forbids_outside_content_and_being_stored(site):
    for answer in (site.test_client().get(path) for path in ("/", f"/bench/{PIPE}", "/nowhere")):
        policy = answer.headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy and "unsafe" not in policy
        assert answer.headers["Cache-Control"] == "no-store"


@pytest.mark.parametrize(
    "path", ["/work/ME-001", "/static/saving.js", "/static/../../review/static/saving.js"]
)
def test_it_has_no_route_to_the_review(site, path):
    assert site.test_client().get(path).status_code == 404


def test_the_blank_workbook_comes_for_one_experiment_or_all(site):
    one, every = (
        open_book(site.test_client().get(path).data, "x") for path in (f"/template/{PIPE}", "/template")
    )
    assert [sheet.name for sheet in one.sheets] == ["Lagged pipe"]
    assert len(every.sheets) == len(load_course().experiments)
    assert site.test_client().get("/template/alchemy").status_code == 404


def test_an_address_past_its_rate_waits_and_others_do_not(workers):
    site = SelfCheck(load_course(), workers, 1)
    answers = [check(site, b"", address=address) for address in ("127.0.0.1", "127.0.0.1", "127.0.0.2")]
    assert [answer.status_code for answer in answers] == [200, 429, 200]
    assert "Wait a few seconds" in answers[1].text and answers[1].headers["Retry-After"]


def test_an_allowance_comes_back_steadily_and_does_not_pile_up():
    now = [0.0]
    allowance = Allowance(120, clock=lambda: now[0])
    taken = []
    for now[0] in (0, 5, 3600):
        taken.append(sum(allowance.take("a") for _ in range(200)))
    assert taken == [120, 10, 120]


def test_a_file_that_hangs_costs_that_request_alone():
    with Workers(2, seconds=3, prepare=hanging.prepare) as workers, ThreadPoolExecutor() as threads:
        site = SelfCheck(load_course(), workers, 300)
        stuck = threads.submit(check, site, WITH_LOG10, "hangs.xlsx")
        assert "6 / 10" in text_of(check(site, WITH_LOG10).text)
        assert "took more than 3 seconds" in stuck.result().text
        assert "6 / 10" in text_of(check(site, WITH_LOG10).text)


def test_the_front_page_answers_while_300_uploads_wait_behind_slow_files():
    with running("serve", program=hanging.SERVER) as server, ExitStack() as stack:
        names = ["hangs.xlsx"] * 4 + ["lab.xlsx"] * 296
        waiting = [stack.enter_context(sending(server.link, WITH_LOG10, name)) for name in names]
        assert "Check your lab workbook" in front_page(server.link)
        answered, _, _ = select.select([connection.sock for connection in waiting], [], [], 0)
        # A few may have reached a worker ahead of a slow file.
        assert len(answered) < 30


def test_a_check_that_finds_the_queue_full_is_told_to_wait_and_keeps_what_was_typed(workers, monkeypatch):
    monkeypatch.setattr("grader.web.selfcheck.app.MOST_WAITING", 0)
    site = SelfCheck(load_course(), workers, 300)
    file, form = check(site, WITH_LOG10), site.test_client().post(f"/bench/{PIPE}", data={"trial-1-I": "0,5"})
    assert (file.status_code, form.status_code) == (503, 503)
    assert "Wait a few seconds" in file.text and 'value="0,5"' in form.text


def test_a_refused_check_gives_its_place_in_the_queue_back(workers, monkeypatch):
    monkeypatch.setattr("grader.web.selfcheck.app.MOST_WAITING", 1)
    site = SelfCheck(load_course(), workers, 300)
    assert [check(site, b"", experiment=name).status_code for name in ("alchemy", "", "")] == [400, 200, 200]


def test_the_server_binds_to_loopback(server):
    assert server.link.startswith("http://127.0.0.1:")


def test_sixty_uploads_at_once_each_get_their_own_answer(server):
    files = [pipe_workbook(student) for student in range(1, 61)]
    with ThreadPoolExecutor(60) as threads:
        answers = list(threads.map(lambda content: upload(server.link, content), files))
    for student, (status, page) in enumerate(answers, start=1):
        assert status == 200 and f"Student {student:03}" in page and "10 / 10" in text_of(page)


@pytest.mark.parametrize("chunked", [False, True])
def test_a_file_past_the_size_limit_gets_a_page(server, chunked):
    status, page = upload(server.link, bytes(UPLOAD_BYTES + 2_000_000), chunked=chunked)
    assert status == 413 and "The limit is 20 MB" in page


def test_a_large_upload_never_touches_the_disk(tmp_path):
    with running("serve", env=writes.watched(tmp_path)) as server:
        status, page = upload(server.link, WITH_LOG10 + bytes(3_000_000))
    assert status == 200 and "lab.xlsx" in page
    assert writes.seen(tmp_path) == []


def test_a_port_in_use_is_refused_in_words():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        answer = CliRunner().invoke(cli, ["serve", "--port", str(taken.getsockname()[1])])
    assert answer.exit_code == 2 and "Try another --port" in answer.output
