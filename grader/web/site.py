"""What the pages share: templates, security headers, error pages and downloads."""

import base64
import hashlib
import io
import mimetypes
from typing import IO, Any

from flask import Flask, Request, Response, send_file, url_for
from werkzeug.exceptions import HTTPException

from grader.errors import GraderError
from grader.reading.files.limits import MEGABYTE
from grader.reports import environment
from grader.web.serving import UPLOAD_BYTES

# Some Windows registries call a script plain text, which a browser then refuses to run.
mimetypes.add_type("text/javascript", ".js")

_PLAINER_WORDS = {
    404: ("There is no such page", "Check the address, or go back to the start."),
    405: ("This page cannot be opened like that", "Go back to the start, and use the form there."),
    413: (
        "That is too large",
        f"The limit is {UPLOAD_BYTES // MEGABYTE} MB. Pasted photographs are the usual cause: "
        "take them out of a copy of the workbook, and check that.",
    ),
    500: ("Something went wrong", "The fault is the grader's, not yours. Go back, and try again."),
}


class _InMemoryRequest(Request):
    """Werkzeug would put any upload over 500 kB in a temporary file."""

    def _get_file_stream(self, *args: Any, **kwargs: Any) -> IO[bytes]:
        return io.BytesIO()


class Site(Flask):
    """An application whose pages extend the `page.html` in its own package's templates."""

    request_class = _InMemoryRequest

    outside = ""
    """The address of the page that it is a part of, if it is."""

    def __init__(self, package: str, *others: str) -> None:
        """It may also use the templates of `others`."""
        super().__init__(package)
        self.config["MAX_CONTENT_LENGTH"] = UPLOAD_BYTES
        self._pages = environment(package, "grader.web", *others)
        self._policy = self._content_security_policy()
        self.after_request(self._secured)
        self.register_error_handler(HTTPException, self._explain)
        self.register_error_handler(GraderError, self._relay)

    def page(self, template: str, **values: object) -> str:
        return self._pages.get_template(template).render({"url": url_for, "outside": self.outside} | values)

    def _content_security_policy(self) -> str:
        """A page's one stylesheet is inline, as in a report, so it is allowed by its hash."""
        empty = self.page("page.html", url=lambda *args, **kwargs: "")
        style = empty.partition("<style>")[2].partition("</style>")[0]
        digest = base64.b64encode(hashlib.sha256(style.encode()).digest()).decode()
        return (
            f"default-src 'none'; style-src 'sha256-{digest}'; script-src 'self'; img-src 'self' data:; "
            "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
        )

    def _secured(self, response: Response) -> Response:
        response.headers.update(
            {
                "Content-Security-Policy": response.headers.get("Content-Security-Policy", self._policy),
                "X-Content-Type-Options": "nosniff",
                "Cross-Origin-Resource-Policy": "same-origin",
                # With no-referrer, a browser would also blank the Origin of the page's own forms.
                "Referrer-Policy": "same-origin",
                "Cache-Control": "no-store",
            }
        )
        return response

    def _explain(self, error: HTTPException) -> tuple[str, int, list[tuple[str, str]]]:
        code = error.code or 500
        title, advice = _PLAINER_WORDS.get(code, ("That did not work", error.description))
        return self.page("error.html", title=title, advice=advice), code, error.get_headers()

    def _relay(self, error: Exception) -> tuple[str, int]:
        return self.page("error.html", title="That did not work", advice=str(error)), 503


def download(content: bytes, name: str, media_type: str = "application/octet-stream") -> Response:
    """`name` may be a student's own text."""
    safe = "".join(letter if letter.isalnum() or letter in " .-_" else "_" for letter in name)
    return send_file(io.BytesIO(content), media_type, as_attachment=True, download_name=safe[-120:])
