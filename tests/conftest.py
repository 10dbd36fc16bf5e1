import os
import shutil
import subprocess
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from syrupy.extensions.amber import AmberSnapshotExtension

from tests.support.installing import ROOT, install
from tools import peers
from tools.browser import chromium

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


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
def locale_path(tmp_path_factory):
    """A LOCPATH with locales that few machines have ready."""
    folder = tmp_path_factory.mktemp("locales")
    if not shutil.which("localedef") or not Path("/usr/share/i18n/locales/ja_JP").exists():
        pytest.skip("localedef or its sources are not installed")
    for name in "en_US.UTF-8", "en_US.ISO-8859-1", "ja_JP.EUC-JP", "es_ES.UTF-8", "de_DE.UTF-8":
        language, charset = name.split(".")
        subprocess.run(["localedef", "-i", language, "-f", charset, folder / name], check=True)
    return str(folder)


@pytest.fixture
def sya_expr(installed, tmp_path):
    """Runs the installed `sya-expr` in an empty folder. Gives its stdout, stderr and status."""

    def run(*args, stdin=b"", **variables):
        env = {"PATH": "/usr/bin:/bin", "LANG": "C.UTF-8", **variables}
        command = [installed / "sya-expr", *map(peers.raw, args)]
        done = subprocess.run(command, input=peers.raw(stdin), env=env, cwd=tmp_path, capture_output=True)
        stdout, stderr = (data.decode("utf-8", "surrogateescape") for data in (done.stdout, done.stderr))
        assert "Traceback" not in stderr
        return stdout, stderr, done.returncode

    return run


@pytest.fixture(scope="session")
def browser():
    with chromium() as browser:
        yield browser
