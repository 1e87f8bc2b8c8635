"""The `grader` command's servers, each as a process of its own on loopback, and uploads to them."""

import http.client
import re
import subprocess
import sys
from contextlib import closing, contextmanager
from typing import NamedTuple
from urllib.parse import urlsplit


class Server(NamedTuple):
    link: str
    process: subprocess.Popen


@contextmanager
def running(*arguments, env=None, program=("-m", "grader")):
    command = [sys.executable, *program, *map(str, arguments), "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=env) as process:
        try:
            link = re.search(rb"http://\S+", process.stdout.readline())
            assert link, "the server did not start"
            yield Server(link[0].decode(), process)
        finally:
            process.kill()


@contextmanager
def sending(link, content, name="lab.xlsx", chunked=False):
    """A connection on which `curl -F file=@lab.xlsx` has sent its request, and has not yet had the answer."""
    boundary = "boundary-7f3a9c1e5b"
    head = f'--{boundary}\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'
    parts = [head.encode(), content, f"\r\n--{boundary}--\r\n".encode()]
    headers = {"Content-Type": f"multipart/form-data; boundary={boundary}"}
    with _connection(link) as connection:
        connection.request("POST", "/check", iter(parts) if chunked else b"".join(parts), headers)
        yield connection


def upload(link, content, name="lab.xlsx", chunked=False):
    """The status and the page that come back."""
    with sending(link, content, name, chunked) as connection:
        answer = connection.getresponse()
        return answer.status, answer.read().decode()


def front_page(link):
    with _connection(link) as connection:
        connection.request("GET", "/")
        return connection.getresponse().read().decode()


def _connection(link):
    return closing(http.client.HTTPConnection(urlsplit(link).netloc, timeout=120))
