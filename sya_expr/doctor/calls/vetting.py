"""Drops the fixes that would change more than their call."""

from sya_expr.doctor.calls.reading import Analysed
from sya_expr.doctor.hosts.source_map import Fix
from sya_expr.doctor.hosts.sources import Source
from sya_expr.doctor.verify_edit import surviving


def harmless(fixes: list[Fix], source: Source, analysed: Analysed) -> set[Fix]:
    if analysed.start_of_data is not None:  # the script may find its data by the number of a line
        fixes = [fix for fix in fixes if _keeps_line_numbers(fix, source.text)]
    return set(surviving(source, list(dict.fromkeys(fixes))))


def _keeps_line_numbers(fix: Fix, text: str) -> bool:
    return all(edit.text.count("\n") == text.count("\n", *edit.span) for edit in fix)
