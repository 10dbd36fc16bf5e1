"""The playground's server. It is for this machine alone: one page, and one kind of question."""

import re
from collections.abc import Callable
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

LARGEST_REQUEST = 512 << 10  # room for the longest text that the doctor takes, however JSON spells it
ADDRESS = "127.0.0.1"
# The port is not compared: behind `ssh -L` the browser names another than ours.
_THIS_MACHINE = re.compile(r"(?:127\.0\.0\.1|localhost|\[::1\])(?::[0-9]+)?")


class Server(ThreadingHTTPServer):
    def __init__(self, port: int, page: bytes, answer: Callable[[str], str]) -> None:
        super().__init__((ADDRESS, port), _Handler)
        self.page = page
        self.answer = answer

    def handle_error(self, *_: object) -> None:
        """A browser that hangs up is no news."""


class _Handler(BaseHTTPRequestHandler):
    server: Server
    timeout = 10

    def do_GET(self) -> None:
        if self._admits("/"):
            self._send(HTTPStatus.OK, self.server.page, "text/html")

    def do_POST(self) -> None:
        if not self._admits("/trace"):
            return
        size = self.headers.get("Content-Length", "")
        if not (size.isascii() and size.isdigit()):
            self._send(HTTPStatus.LENGTH_REQUIRED, b"The request has to give its length.")
        elif len(size) > 9 or int(size) > LARGEST_REQUEST:
            self._send(
                HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
                f"This is past the limit of {LARGEST_REQUEST >> 10} KiB.".encode(),
            )
        else:
            try:
                reply = self.server.answer(self.rfile.read(int(size)).decode())
            except ValueError:
                self._send(HTTPStatus.BAD_REQUEST, b"Expected a JSON object of strings.")
            else:
                self._send(HTTPStatus.OK, reply.encode(), "application/json")

    def _admits(self, path: str) -> bool:
        """Another site can reach a local port through a name of its own, or from a page of its own."""
        host = self.headers.get("Host", "").lower()
        is_from_our_page = self.headers.get("Origin", f"http://{host}") == f"http://{host}"
        if not (_THIS_MACHINE.fullmatch(host) and is_from_our_page):
            self._send(HTTPStatus.FORBIDDEN, b"This server answers only at its own address.")
            return False
        if self.path.partition("?")[0] != path:
            self._send(HTTPStatus.NOT_FOUND, b"There is nothing here.")
            return False
        return True

    def _send(self, status: HTTPStatus, body: bytes, kind: str = "text/plain") -> None:
        self.send_response(status)
        self.send_header("Content-Type", f"{kind}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: object) -> None:
        """Each key that is typed would be a line."""
