"""What `check` holds on to. How much memory that takes is for the benchmarks."""

import gc

from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.doctor import check as checking
from sya_expr.doctor.check import check
from sya_expr.doctor.hosts.sources import Source
from sya_expr.doctor.shell.syntax import Simple
from sya_expr.text import UTF8


def test_one_tree_is_gone_before_that_of_the_fixed_text_is_built(monkeypatch):
    commands_alive = []
    analyse = checking.analyse

    def count_and_analyse(source, context):
        commands = [each for each in gc.get_objects() if isinstance(each, Simple)]
        commands_alive.append(sum(word.source == "only_here" for each in commands for word in each.words))
        del commands
        return analyse(source, context)

    monkeypatch.setattr(checking, "analyse", count_and_analyse)
    gc.disable()  # as the command does
    try:
        check(Source("while only_here; do expr 2 * 3; done\n"), Context(GNU, UTF8))
    finally:
        gc.enable()
    assert commands_alive == [0, 0]
