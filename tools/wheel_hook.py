"""Puts the completion scripts in the wheel, at the places where each shell looks for them."""

import subprocess
import sys
import tempfile
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PLACES = {
    "bash": "share/bash-completion/completions/sya-expr",
    "fish": "share/fish/vendor_completions.d/sya-expr.fish",
    "zsh": "share/zsh/site-functions/_sya-expr",
}
PRINT_SCRIPT = """
import sys
from sya_expr.cli.commands.completion import script_for
from sya_expr.cli.main import build_parser
sys.stdout.buffer.write(script_for(build_parser(), sys.argv[1]))
"""


class Completions(BuildHookInterface):
    def initialize(self, version, build_data):
        self.folder = tempfile.TemporaryDirectory()
        for shell, place in PLACES.items():
            script = Path(self.folder.name, shell)
            command = [sys.executable, "-B", "-c", PRINT_SCRIPT, shell]
            script.write_bytes(subprocess.check_output(command, cwd=self.root))
            build_data["shared_data"][str(script)] = place

    def finalize(self, version, build_data, artifact_path):
        self.folder.cleanup()
