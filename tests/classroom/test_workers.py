import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from grader.classroom.workers import WorkerError, Workers
from grader.errors import GraderError, UnreadableError
from tests.classroom import misbehaving


@pytest.fixture(scope="module")
def worker():
    with Workers(1) as workers:
        yield workers


def test_a_hang_costs_that_call_alone():
    with Workers(1, seconds=0.5) as workers:
        hung = workers.run(os.getpid)
        with pytest.raises(WorkerError, match=r"took more than 0\.5 seconds"):
            workers.run(pow, 7, 10**9)
        assert not psutil.pid_exists(hung)
        assert workers.run(pow, 2, 5) == 32


def test_a_crash_costs_that_call_alone(worker):
    with pytest.raises(WorkerError, match="crashed"):
        worker.run(misbehaving.die)
    assert worker.run(pow, 2, 5) == 32


def test_a_refusal_comes_back_as_it_was_raised(worker):
    with pytest.raises(UnreadableError) as refusal:
        worker.run(misbehaving.refuse)
    assert refusal.value.reason == "It is empty."


def test_any_other_exception_is_a_reason_to_show(worker):
    with pytest.raises(WorkerError, match="ZeroDivisionError"):
        worker.run(divmod, 1, 0)


def test_what_a_library_prints_does_not_spoil_the_answer(worker):
    assert worker.run(misbehaving.chatter) == "the answer"


def test_many_threads_each_get_their_own_answer(worker):
    with ThreadPoolExecutor(20) as threads:
        answers = list(threads.map(lambda number: worker.run(pow, number, 2), range(200)))
    assert answers == [number * number for number in range(200)]


def test_an_interrupt_ends_every_process_even_a_busy_one():
    def job(seconds):
        if not seconds:
            raise KeyboardInterrupt
        workers.run(time.sleep, seconds)

    with Workers(1) as workers:
        process = workers.run(os.getpid)
        with pytest.raises(KeyboardInterrupt):
            list(workers.each(job, [0, 50, 50, 50]))
        assert not psutil.pid_exists(process)
        with pytest.raises(GraderError, match="stopped"):
            workers.run(os.getpid)


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "unguarded.py"
    script.write_text(
        "from grader.classroom.workers import Workers\nwith Workers(2) as w:\n    print(w.run(pow, 2, 5))\n"
    )
    ran = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert (ran.stdout.split(), ran.stderr) == (["32"], "")
