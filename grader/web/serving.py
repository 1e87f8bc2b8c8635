"""Running a page on waitress, with every request and answer held in memory."""

import ipaddress
import logging
import socket
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from flask import Flask
from waitress.buffers import OverflowableBuffer
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import create_server

from grader.errors import GraderError
from grader.reading.files.limits import MEGABYTE

LOOPBACK = "127.0.0.1"
UPLOAD_BYTES = 20 * MEGABYTE

_CONNECTIONS = 500
"""More wait their turn. Windows can watch 512 sockets at most."""
_IDLE_SECONDS = 15
"""Short, so that the idle connections of a class's phones do not use up the places."""


def run(app: Flask, host: str, port: int, announce: Callable[[str], None], threads: int = 8) -> None:
    """Serve until Ctrl-C. `announce` is given the address as soon as it takes connections."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # A queue is normal when a class arrives.
    _allow_open_files(2 * _CONNECTIONS)
    with _listen(host, port) as listener:
        server: Any = create_server(
            app,
            sockets=[listener],
            threads=threads,
            connection_limit=_CONNECTIONS,
            channel_timeout=_IDLE_SECONDS,
            cleanup_interval=5,
            # Past these, waitress moves a body to a temporary file.
            inbuf_overflow=sys.maxsize,
            outbuf_overflow=sys.maxsize,
            recv_bytes=1 << 16,
            ident="heatlab-grader",
        )
        server.channel_class = _Channel
        announce(_address(listener))
        server.run()


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _allow_open_files(count: int) -> None:
    """Each connection counts as an open file, and macOS starts a process with room for only 256."""
    if sys.platform != "win32":
        import resource

        allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= allowed < count:
            with suppress(ValueError):  # The system allows no more, so fewer are served at once.
                resource.setrlimit(resource.RLIMIT_NOFILE, (count, most))


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:  # A name that cannot be encoded is a TypeError.
        reason = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        remedy = "another --port" if is_loopback(host) else "another --port, or check --host"
        raise GraderError(f"The page cannot start on {host}, port {port}: {reason}. Try {remedy}.") from error


def _address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    if ipaddress.ip_address(host).is_unspecified:
        host = socket.gethostname()
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


class _Body(OverflowableBuffer):
    """Takes in the whole of a body that is too large, but keeps only enough to show that it is.

    Waitress's own limit closes the connection in mid-upload, and a browser then shows no page at all.
    """

    def append(self, s: bytes) -> None:
        if len(self) <= UPLOAD_BYTES:
            super().append(s)


class _Parser(HTTPRequestParser):
    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.body_rcv is not None:
            self.body_rcv.buf = _Body(sys.maxsize)


class _Channel(HTTPChannel):
    parser_class = _Parser
