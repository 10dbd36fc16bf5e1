import re
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.support.axe import NODE_MODULES

# Debian's own table of types, and nothing added to it.
NGINX_SETTINGS = """
daemon off; master_process off; pid nginx.pid; error_log stderr;
events {{}}
http {{
    {types}
    default_type application/octet-stream;
    access_log off;
    client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
    server {{ listen 127.0.0.1:{port}; root {root}; }}
}}
"""


@contextmanager
def running(*command):
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture(scope="session")
def server(installed):
    with running(installed / "sya-expr", "playground", "--port", "0", "--no-browser") as process:
        yield re.search(r"http://127.0.0.1:\d+/", process.stdout.readline())[0]


@pytest.fixture(scope="session")
def exported(installed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    export = ["playground", "--export", folder / "class", "--pyodide", NODE_MODULES / "pyodide"]
    subprocess.run([installed / "sya-expr", *export], check=True)
    return folder


@contextmanager
def under_nginx(root, types):
    program = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if not program:
        raise RuntimeError("nginx is needed: install Debian's nginx-light")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    settings = Path(root, f"{port}.conf")
    settings.write_text(NGINX_SETTINGS.format(types=types, port=port, root=root))
    with running(program, "-p", root, "-c", settings) as process:
        while not is_listening(port):
            assert process.poll() is None, "nginx did not start"
            time.sleep(0.05)
        yield f"http://127.0.0.1:{port}/class/"


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture(scope="session")
def site(exported):
    with under_nginx(exported, "include /etc/nginx/mime.types;") as address:
        yield address


@pytest.fixture
def site_with_few_types(exported):
    with under_nginx(exported, "types { text/html html; application/javascript js; }") as address:
        yield address


@pytest.fixture
def address(request):
    """The server's, unless a test names another fixture."""
    return request.getfixturevalue(getattr(request, "param", "server"))


@pytest.fixture
def context(browser, address):
    """It fails the test if a script fails, or if the page asks for anything from elsewhere."""
    trouble = []
    context = browser.new_context(reduced_motion="reduce", permissions=["clipboard-read", "clipboard-write"])
    context.on("request", lambda asked: asked.url.startswith(address) or trouble.append(asked.url))
    context.on("weberror", lambda error: trouble.append(error.error))
    context.on("dialog", trouble.append)
    expect.set_options(timeout=60_000)
    context.set_default_timeout(60_000)
    yield context
    context.close()
    assert trouble == []


@pytest.fixture
def visit(context, address):
    def visit(link=None, **fields):
        page = context.new_page()
        page.goto(f"{address}#{link or urlencode(fields)}")
        return page

    return visit
