"""Makes one HTTP call to one coordinator."""

import contextlib
import http.client
import ipaddress
import json
import os
import ssl
import urllib.error
import urllib.parse
import urllib.request
from dataclasses import dataclass
from typing import Any

from ._errors import ServerError

_CONNECT_SECONDS = 5.0
_DROPPED = (ConnectionResetError, ConnectionAbortedError, BrokenPipeError, ssl.SSLEOFError, ssl.SSLZeroReturnError)


class NoAnswerError(Exception):
    """The call got no whole answer. `was_dropped` if something took the connection, as a restarting server does."""

    def __init__(self, cause: str, *, was_dropped: bool) -> None:
        super().__init__(cause)
        self.was_dropped = was_dropped


@dataclass(frozen=True)
class Answer:
    """A server's answer, whatever its status."""

    server: str
    status: int
    reason: str
    body: bytes

    def json(self) -> dict[str, Any]:
        """The body's object; empty if it is none, as a proxy's error page."""
        try:
            parsed = json.loads(self.body)
        except ValueError:
            return {}
        return parsed if isinstance(parsed, dict) else {}

    def refusal(self) -> ServerError:
        cause = self.json().get("detail") or self.reason
        if self.status == http.HTTPStatus.UNAUTHORIZED:
            cause = f"{cause}; give token=, or set CREDITCLUSTER_TOKEN"
        elif http.HTTPStatus.MULTIPLE_CHOICES <= self.status < http.HTTPStatus.BAD_REQUEST:
            cause = "it redirects, and the token is sent to no other address: give the server's own URL"
        return ServerError(f"{self.server}: {cause} (HTTP {self.status})", self.status)


class Connection:
    """The way to one coordinator. It follows no redirect, and takes no proxy to a loopback address."""

    def __init__(self, url: str, token: str | None, trust: ssl.SSLContext | None) -> None:
        self.url = url
        self._headers = {"Authorization": f"Bearer {token}"} if token else {}
        self._opener = urllib.request.OpenerDirector()
        self._opener.add_handler(_Handler(trust))
        self._opener.add_handler(urllib.request.UnknownHandler())
        if not _is_loopback(urllib.parse.urlsplit(url).hostname or ""):
            self._opener.add_handler(urllib.request.ProxyHandler())

    def call(self, method: str, path: str, body: bytes | None, timeout: float) -> Answer:
        """Raises NoAnswerError if another try may help, and ServerError if none will."""
        request = urllib.request.Request(f"{self.url}/{path}", body, self._headers, method=method)
        if body is not None:
            request.add_header("Content-Type", "application/json")

        try:
            with self._opener.open(request, timeout=timeout) as response:
                return Answer(self.url, response.status, response.reason, response.read())
        except (OSError, http.client.HTTPException) as error:
            raise self._failure(error.reason if isinstance(error, urllib.error.URLError) else error) from None

    def _failure(self, error: object) -> Exception:
        if isinstance(error, ssl.SSLCertVerificationError):
            advice = "give its authority as ca=, or set CREDITCLUSTER_CA"
            return ServerError(f"{self.url} is not trusted ({advice}): {error.verify_message}")
        if isinstance(error, (*_DROPPED, http.client.HTTPException)):
            return NoAnswerError(f"{self.url} gave no whole answer: {error!r}", was_dropped=True)
        if isinstance(error, ssl.SSLError):
            return ServerError(f"{self.url} does not speak HTTPS as we do; does it serve http://? {error}")
        return NoAnswerError(f"cannot reach {self.url}: {error}", was_dropped=False)


def checked_url(text: str) -> str:
    """The URL without its last slash. A wrong one is not repeated in the message, since it may hold a password."""
    url = text.strip().rstrip("/")
    with contextlib.suppress(ValueError):
        parts = urllib.parse.urlsplit(url)
        has_extras = parts.username is not None or parts.query or parts.fragment or " " in url
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and not has_extras:
            return url
    raise ValueError("a server is a URL such as http://127.0.0.1:4080, with no user name or password")


def trusting(authority: str | None) -> ssl.SSLContext:
    """Trusts the authorities in a PEM file, or else the system's."""
    try:
        return ssl.create_default_context(cafile=authority)
    except OSError as error:
        cause = "it holds no certificate" if os.path.isfile(authority or "") else "there is no such file"
        raise ValueError(f"ca {authority}: {cause}") from error


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")


class _HttpConnection(http.client.HTTPConnection):
    def request(self, *arguments: Any, **options: Any) -> None:
        """Connects within a short time, and goes on to the answer if the server stops reading a job that it refuses."""
        timeout = self.timeout
        self.timeout = min(timeout or _CONNECT_SECONDS, _CONNECT_SECONDS)
        self.connect()
        self.sock.settimeout(timeout)
        with contextlib.suppress(*_DROPPED):
            super().request(*arguments, **options)


class _HttpsConnection(_HttpConnection, http.client.HTTPSConnection):
    pass


class _Handler(urllib.request.HTTPHandler, urllib.request.HTTPSHandler):
    def __init__(self, trust: ssl.SSLContext | None) -> None:
        urllib.request.AbstractHTTPHandler.__init__(self)
        self._trust = trust

    def http_open(self, req: urllib.request.Request) -> http.client.HTTPResponse:
        return self.do_open(_HttpConnection, req)

    def https_open(self, req: urllib.request.Request) -> http.client.HTTPResponse:
        return self.do_open(_HttpsConnection, req, context=self._trust)
