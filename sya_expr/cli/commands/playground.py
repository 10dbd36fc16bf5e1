"""`sya-expr playground`: a page for formulas and expr lines, served from here or exported as a site."""

import argparse
import errno
import os
from pathlib import Path

from sya_expr.cli.common import CommandError, failing_as, put, takes_file
from sya_expr.cli.files import save
from sya_expr.context import Context
from sya_expr.errors import FAILED
from sya_expr.visible import show

SUMMARY = "parse a formula or diagnose an expr line, in a browser"
DESCRIPTION = """\
Serve the playground to this machine alone, and open it. With --export, write
it as a static site that runs Python in the browser, under Pyodide."""
EXAMPLES = ["sya-expr playground", "sya-expr playground --export site --pyodide node_modules/pyodide"]

_USUAL_PORT = 8741


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port", type=int, metavar="N", help=f"0 picks a free one (default: {_USUAL_PORT} if free)"
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    takes_file(parser.add_argument("--export", metavar="DIR", help="write a static site to DIR"))
    takes_file(
        parser.add_argument(
            "--pyodide", metavar="DIR", help="copy this runtime in, so that it needs no network"
        )
    )


def run(options: argparse.Namespace, context: Context) -> int:
    if options.export is not None:
        _export(options.export, options.pyodide, context)
    elif options.pyodide:
        raise CommandError("--pyodide goes with --export")
    elif not 0 <= (options.port or 0) <= 65535:
        raise CommandError("--port takes a number from 0 to 65535")
    else:
        _serve(options.port, not options.no_browser, context)
    return 0


def _serve(port: int | None, opens_browser: bool, context: Context) -> None:
    import threading
    import webbrowser

    from sya_expr.playground import site
    from sya_expr.playground.replies import answer
    from sya_expr.playground.server import ADDRESS, Server

    page = site.served_page(context.dialect.name)
    with failing_as(f"cannot listen on port {port or _USUAL_PORT}", FAILED):
        try:
            server = Server(_USUAL_PORT if port is None else port, page, answer)
        except OSError as error:
            if port is not None or error.errno != errno.EADDRINUSE:
                raise
            server = Server(0, page, answer)
    with server:
        address = f"http://{ADDRESS}:{server.server_port}/"
        put(f"The playground is at {address} (Ctrl-C ends it)\n".encode())
        if opens_browser:  # a text browser would not return until it had its page
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.serve_forever()


def _export(folder: str, pyodide: str | None, context: Context) -> None:
    from sya_expr.playground import site

    if folder in ("", "-"):
        raise CommandError("--export takes a folder")
    runtime = site.PINNED_RUNTIME
    files: dict[str, bytes] = {}
    if pyodide is not None:
        with failing_as(f"--pyodide takes the folder of npm's pyodide: {show(pyodide)}"):
            runtime, files = site.copy_of_runtime(Path(pyodide))
    files |= site.static_files(context.dialect.name, runtime)
    with failing_as(f"cannot write {show(folder)}", FAILED):
        index = Path(folder, "index.html")
        is_ours = index.is_file() and f"<title>{site.TITLE}<".encode() in index.read_bytes()
        if not is_ours and (
            taken := [name for name in files if "/" not in name and Path(folder, name).exists()]
        ):
            raise CommandError(f"{show(folder)} already holds another {taken[0]}; choose a new folder")
        for name, data in files.items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            save(os.path.join(folder, name), data, context.locale)
    put(
        context.locale.encode(
            f"Wrote {show(folder)}. Put it on any web server, or try it there with: python3 -m http.server\n"
        )
    )
