import gc
import os
import platform
import shutil
import subprocess
import tempfile
from contextlib import closing, suppress
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from syrupy.extensions.amber import AmberSnapshotExtension

from tests.support.installing import ROOT, install
from tests.support.thoroughness import IS_THOROUGH, draws
from tests.support.warm import WarmCommand
from tools import peers
from tools.browser import chromium

settings.register_profile(
    "seeded",
    max_examples=draws(100),
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

PLAIN_ENVIRONMENT = {"PATH": "/usr/bin:/bin", "LANG": "C.UTF-8"}


def pytest_collection_finish():
    """Spares the garbage collector a walk through thousands of collected tests, again and again."""
    gc.freeze()
    gc.set_threshold(50_000)


class InOneFolder(AmberSnapshotExtension):
    @classmethod
    def dirname(cls, *, test_location):
        return str(ROOT / "snapshots")


@pytest.fixture
def snapshot(snapshot):
    return snapshot.use_extension(InOneFolder)


@pytest.fixture(autouse=True)
def clean_environment(monkeypatch):
    for name in list(os.environ):
        if name.startswith("EXPR_") or name in ("COLUMNS", "FORCE_COLOR", "NO_COLOR", "TTY_COMPATIBLE"):
            monkeypatch.delenv(name)


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """The `bin` folder of a new environment that holds a wheel built from this checkout."""
    return install(tmp_path_factory.mktemp("installed"))


@pytest.fixture(scope="session")
def gnu():
    return peers.find_gnu() or pytest.skip("GNU's expr is not installed")


@pytest.fixture(scope="session")
def locale_path(pytestconfig):
    """A LOCPATH with locales that few machines have ready. They are slow to make, and kept between runs."""
    if not shutil.which("localedef") or not Path("/usr/share/i18n/locales/ja_JP").exists():
        pytest.skip("localedef or its sources are not installed")
    folder = pytestconfig.cache.mkdir("locales-" + "-".join(platform.libc_ver()))
    for name in "en_US.UTF-8", "en_US.ISO-8859-1", "ja_JP.EUC-JP", "es_ES.UTF-8", "de_DE.UTF-8":
        if not (folder / name).exists():
            language, charset = name.split(".")
            with tempfile.TemporaryDirectory(dir=folder) as draft:
                subprocess.run(["localedef", "-i", language, "-f", charset, Path(draft, name)], check=True)
                with suppress(OSError):  # another worker was quicker
                    Path(draft, name).rename(folder / name)
    return str(folder)


@pytest.fixture(scope="session")
def warm_command(installed):
    with closing(WarmCommand(installed / "python", PLAIN_ENVIRONMENT)) as command:
        yield command


@pytest.fixture
def sya_expr(installed, warm_command, tmp_path):
    """Runs the installed `sya-expr` in an empty folder. Gives its stdout, stderr and status."""

    def run(*args, stdin=b"", **variables):
        env, stdin = PLAIN_ENVIRONMENT | variables, peers.raw(stdin)
        command = [installed / "sya-expr", *map(peers.raw, args)]
        if not IS_THOROUGH and warm_command.can_run(stdin, variables):
            *streams, status = warm_command.run(command, stdin, env, tmp_path)
        else:
            done = subprocess.run(command, input=stdin, env=env, cwd=tmp_path, capture_output=True)
            streams, status = [done.stdout, done.stderr], done.returncode
        stdout, stderr = (data.decode("utf-8", "surrogateescape") for data in streams)
        assert "Traceback" not in stderr
        return stdout, stderr, status

    return run


@pytest.fixture(scope="session")
def browser():
    with chromium() as browser:
        yield browser
