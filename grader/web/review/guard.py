"""Keeping the grades from other users of this computer, and from other sites open in the TA's browser.

The token travels in every address and never in a cookie. A browser would send a cookie with a request that
another page had forged, and to every other server on this computer, whatever its port.
"""

import hmac
import secrets

from flask import Request

_OWN_NAMES = ("127.0.0.1", "localhost")


def new_token() -> str:
    return secrets.token_hex(16)


def admits(request: Request, token: str) -> bool:
    given = request.args.get("token", "")
    return _is_from_here(request) and hmac.compare_digest(given.encode(), token.encode())


def _is_from_here(request: Request) -> bool:
    host = request.headers.get("Host", "")
    return (
        # Another site can point its own name at this computer, but its requests then carry that name.
        host.partition(":")[0] in _OWN_NAMES
        and request.headers.get("Origin") in (None, f"http://{host}")
        and request.headers.get("Sec-Fetch-Site") in (None, "none", "same-origin")
    )
