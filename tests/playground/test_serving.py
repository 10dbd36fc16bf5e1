"""The playground's server, and the files of an exported site."""

import http.client
from urllib.parse import urlsplit

import pytest

from sya_expr.playground.site import PINNED_RUNTIME
from tests.support.installing import ROOT


@pytest.mark.parametrize(
    ("path", "body", "headers", "status"),
    [
        ("/", None, {}, 200),
        ("/trace", '{"text": "1+"}', {}, 200),
        ("/", None, {"Host": "example.test"}, 403),
        ("/trace", "{}", {"Origin": "http://example.test"}, 403),
        ("/", None, {"Host": "localhost:9"}, 200),
        ("/trace", "{}", {"Host": "[::1]:9", "Origin": "http://[::1]:9"}, 200),
        ("/trace", "{}", {"Host": "localhost:9", "Origin": "http://localhost:10"}, 403),
        ("/", None, {"Host": "localhost.example.test:9"}, 403),
        ("/../pyproject.toml", None, {}, 404),
        ("/trace", "{}", {"Content-Length": "99999999"}, 413),
        ("/trace", "[" * 50_000, {}, 400),
        ("/trace", '{"text": 1}', {}, 400),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_the_server_answers(server, path, body, headers, status):
    connection = http.client.HTTPConnection(urlsplit(server).netloc)
    connection.request("POST" if body else "GET", path, body, headers)
    assert connection.getresponse().status == status


def test_a_port_that_is_taken(sya_expr, server):
    _, stderr, status = sya_expr("playground", "--no-browser", "--port", str(urlsplit(server).port))
    assert ("already in use" in stderr, status) == (True, 3)


def test_an_export_loads_the_tested_release_and_spares_other_pages(sya_expr, tmp_path):
    assert [sya_expr("playground", "--export", "site")[2] for _ in range(2)] == [0, 0]
    assert PINNED_RUNTIME.loader in (tmp_path / "site/index.html").read_text("utf-8")
    assert PINNED_RUNTIME.folder.split("/")[-2] in (ROOT / "Makefile").read_text()
    (tmp_path / "index.html").write_text("mine")
    assert (sya_expr("playground", "--export", ".")[2], (tmp_path / "index.html").read_text()) == (2, "mine")
