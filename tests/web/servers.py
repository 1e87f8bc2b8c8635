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
def running(*arguments, env=None):
    command = [sys.executable, "-m", "grader", *map(str, arguments), "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=env) as process:
        try:
            link = re.search(rb"http://\S+", process.stdout.readline())
            assert link, "the server did not start"
            yield Server(link[0].decode(), process)
        finally:
            process.kill()


def upload(link, content, name="lab.xlsx", chunked=False):
    """The status and the page that `curl -F file=@lab.xlsx` would get."""
    boundary = "boundary-7f3a9c1e5b"
    head = f'--{boundary}\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'
    parts = [head.encode(), content, f"\r\n--{boundary}--\r\n".encode()]
    headers = {"Content-Type": f"multipart/form-data; boundary={boundary}"}
    with closing(http.client.HTTPConnection(urlsplit(link).netloc, timeout=120)) as connection:
        connection.request("POST", "/check", iter(parts) if chunked else b"".join(parts), headers)
        answer = connection.getresponse()
        return answer.status, answer.read().decode()
