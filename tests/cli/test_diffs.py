import difflib

from hypothesis import given
from hypothesis import strategies as st

from sya_expr.doctor.diffs import unified_diff


@given(st.integers(1, 40), st.sets(st.integers(0, 39), max_size=6))
def test_edits_within_lines_give_the_diff_that_difflib_gives(length, changed):
    old = [f"line {number}\n" for number in range(length)]
    new = [f"new {line}" if number in changed else line for number, line in enumerate(old)]
    expected = "".join(difflib.unified_diff(old, new, "a.sh", "a.sh"))
    assert unified_diff("".join(old), "".join(new), "a.sh") == expected


def test_an_edit_that_joins_two_lines():
    assert unified_diff("a\nb\nc\n", "ab\nc\n", "f") == "--- f\n+++ f\n@@ -1,3 +1,2 @@\n-a\n-b\n+ab\n c\n"


def test_a_last_line_with_no_newline_is_marked():
    mark = "\n\\ No newline at end of file\n"
    assert unified_diff("a", "b", "f") == f"--- f\n+++ f\n@@ -1 +1 @@\n-a{mark}+b{mark}"
