"""What `sya-expr` says before it has a command."""

import pytest


def test_the_help_groups_the_commands(sya_expr, snapshot):
    stdout, _, status = sya_expr("--help")
    assert status == 0
    assert max(map(len, stdout.splitlines())) <= 80
    assert stdout == snapshot


@pytest.mark.parametrize(
    ("args", "hint"),
    [
        (["1", "+", "2"], "run: expr 1 + 2\n"),
        (["-1", "*", "(", "2", ")"], "run: expr -1 \\* \\( 2 \\)\n"),
        (["length", "a b"], "run: expr length 'a b'\n"),
        (["2*(3+4)"], "run: sya-expr convert '2*(3+4)'\n"),
        (["chek", "a.sh"], "Did you mean sya-expr check?\n"),
        (["2", "a.txt", "b.txt", "3"], "as in: expr 2 \\* 3\n"),
        (["1 2 +"], "run: sya-expr convert '1 2 +'\n"),
        (["expr 1 * 2"], "run: sya-expr explain 'expr 1 * 2'\n"),
        (["my_script"], "as in: expr 2 \\* 3\n"),
        (["my-script"], "as in: expr 2 \\* 3\n"),
        (["scripts/build"], "as in: expr 2 \\* 3\n"),
        (["a/b"], "run: sya-expr convert a/b\n"),
        (["1.5", "+", "2"], "run: sya-expr convert '1.5 + 2'\n"),
        (["=a", "==", "b"], "run: expr '=a' '==' b\n"),
        (["--dialect", "bsd", "check", "a.sh"], "its options after it\n"),
        (["--hlep"], "as in: expr 2 \\* 3\n"),
        (["--", "1", "+", "2"], "run: expr -- 1 + 2\n"),
        (["-x"], "as in: expr 2 \\* 3\n"),
        (["\x1b[2J" * 500], "as in: expr 2 \\* 3\n"),
    ],
)
def test_a_first_word_that_is_no_command(sya_expr, args, hint):
    stdout, stderr, status = sya_expr(*args)
    assert (stdout, status) == ("", 2)
    assert stderr.endswith(hint)
    assert stderr[:-1].isprintable()


def test_a_script_in_place_of_a_command(sya_expr, tmp_path):
    script = tmp_path / "build.sh"
    script.write_text("expr 1 + 2\n")
    _, stderr, status = sya_expr(str(script))
    assert status == 2
    assert stderr.endswith(f"run: sya-expr check {script}\n")
