"""`sya-expr rewrite`. Random scripts run before and after, in real shells."""

import shlex
import shutil
import subprocess

import pytest

from sya_expr.context import Context
from sya_expr.dialects import DIALECTS, GNU
from sya_expr.doctor.hosts.kinds import MAKE
from sya_expr.doctor.hosts.sources import Source
from sya_expr.doctor.rewrite import rewrite
from sya_expr.text import UTF8
from tests.support import hostile, scripts
from tests.support.mistakes import explain
from tests.support.thoroughness import IS_THOROUGH, draws
from tools import peers

AWKWARD = [
    "08",
    "",
    "1.5",
    "9" * 20,
    "a[$(touch made)]",
    "(",
    "-x",
    "0",
    "-3",
    "length",
    " 4",
    "9223372036854775807",
]


def rewritten(text, target="shell", unsafe=False):
    return rewrite(Source(text), Context(GNU, UTF8), target, unsafe).text


@pytest.mark.usefixtures("gnu")
@pytest.mark.parametrize("shell", ["dash", "bash"])
def test_a_safe_rewrite_changes_nothing(shell):
    reports, _, calls = hostile.trial(seed=1, count=draws(60), shell=shell)
    assert reports == []
    assert calls > (300 if IS_THOROUGH else 30)  # leaving every call would change nothing too


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("i=0; while :; do i=`expr $i + 1`; done", "i=0; while :; do i=$((i + 1)); done"),
        ("set -e; i=1; i=$(expr \\( $i + 1 \\) \\* 07)", "set -e; i=1; i=$(((i + 1) * 7))"),
        ("i=3; if expr $i \\< 5 >/dev/null; then :; fi", 'i=3; if [ "$i" -lt 5 ]; then :; fi'),
        ("i=1; while :; do i=$(expr $i + $i); done; :", ...),
        ("set -e; i=1; i=$(expr $i - 1); :", ...),
        ("i=1; read i; echo $(expr $i + 1)", ...),
        ("f() { i=x; }; i=1; f; echo $(expr $i + 1)", ...),
        ("trap 'i=x' INT; i=1; echo $(expr $i + 1)", ...),
        ("i=0; echo $(expr 1 / $i)", ...),
        ('echo "$`expr 3 + 5`"', ...),
        ("o=-e; set $o; i=$(expr 1 - 1); :", ...),
        ("quit() { exit; }; stop() { quit; }; i=$(expr 1 - 1); stop", ...),
        ("expr 1 - 1 & wait $!", ...),
    ],
)
def test_what_is_proven(before, after):
    assert rewritten(before) == (before if after is ... else after)


@pytest.mark.parametrize(
    ("source", "may_be_padded"),
    [
        ("date +%H", True),
        ("pmdate %M", True),
        ('"$DATE" +%d', True),
        ("date | cut -c 12-13", True),
        ("date +%T | cut -d: -f1", True),
        ("printf '%(%m)T'", True),
        ("""awk 'BEGIN { print strftime("%H") }'""", True),
        ("""awk '{ printf "%02d", $1 }' file""", True),
        ("seq -w 10 | head -n 1", True),
        ("date +%Y", False),
        ("date +%-d", False),
        ('printf %d "$1"', False),
        ("wc -l <file", False),
    ],
)
def test_an_unsafe_rewrite_leaves_what_may_be_padded(source, may_be_padded):
    script = f"a=$({source}); b=$a; c=$(expr $b + 1); :"
    assert ("expr" in rewritten(script, unsafe=True)) == may_be_padded


@pytest.mark.parametrize("setup", ["t=12:09; n=${t#*:}", "n='2 + 3'", "n=1.5"])
def test_an_unsafe_rewrite_leaves_what_is_visibly_no_plain_integer(setup):
    script = f"{setup}; m=$(expr $n \\* 2); :"
    assert rewritten(script, unsafe=True) == script


TEXTS = ["abc", "a=b=c", "--x=1", "dir/sub/f.tar.gz", "f.gz", "12", "x", "yes"]
ON_TEXT = [
    'length "$v"',
    r""""$v" : '.*/\(.*\)'""",
    r""""X$v" : 'X[^=]*=\(.*\)'""",
    r""""X$v" : 'X\([^=]*\)='""",
    r""""$v" : '\(.*\)\.gz$'""",
    r""""$v" : '\(.*\)/'""",
    r"""match "$v" '^--\(.*\)'""",
]


@pytest.mark.parametrize("shell", ["dash", "bash"])
@pytest.mark.parametrize(
    "line",
    [
        *(f'r=$(expr {call}); echo "$r"' for call in ON_TEXT),
        r"""expr "$v" : '[0-9]\+\|y.s$' >/dev/null; echo $?""",
    ],
)
def test_an_unsafe_rewrite_is_right_for_well_formed_values(gnu, shell, line):
    script = f"for v in {shlex.join(TEXTS)}; do {line}; done"
    assert "expr" not in (after := rewritten(script, unsafe=True))
    assert scripts.run(after, gnu, shell)[:3] == scripts.run(script, gnu, shell)[:3]


@pytest.mark.parametrize(
    "call",
    [
        *ON_TEXT,
        'substr "$v" 2 3',
        'substr "$v" 7 1',
        "index \"$v\" ']^-='",
        '"$v" == yes',
        '+ "$v" != -x',
        r"""-- "$v" : '^\w\+'""",
        r""""$v" : '*\|ab\|x'""",
        r""""$v" : '\(-\)\?x'""",
        r""""$v" : '.\(a\|b\)'""",
        r'length "$v" \* 2 - 5',
        r""""X$v" : 'X\(.*\)' : '.*'""",
    ],
)
def test_posix_prints_the_same_everywhere(gnu, call):
    after = rewritten(f"expr {call}", "posix")
    assert rewritten(after, "posix") == after
    for value in [*TEXTS, *AWKWARD, "+", "/", "quote", "--", "*", "a\nb", "]"]:
        args = explain(after, {"v": value}).calls[-1].args
        printed = {peers.ours(args, dialect=name)[:2] for name in DIALECTS}
        assert len(printed) == 1, (after, value)
        original = peers.call(gnu, explain(f"expr {call}", {"v": value}).calls[0].args)
        if value not in ("(", "length", "+", "--"):
            assert printed == {original[:2]}, (after, value)


def test_the_command(sya_expr, snapshot, tmp_path):
    (tmp_path / "a.sh").write_text(
        "i=0\ni=`expr $i + 1`\nn=$(expr $1 + 1)\nh=$(date +%H)\necho $(expr $h + 1)\n"
    )
    assert sya_expr("rewrite", "--to", "shell", "a.sh", "absent") == snapshot
    assert sya_expr("rewrite", "--to", "shell", "--unsafe", "--write", "a.sh")[::2] == ("", 0)
    assert (tmp_path / "a.sh").read_text().splitlines()[1:3] == ["i=$((i + 1))", "n=$(($1 + 1))"]


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("bsd", "expr $a == 1"),
        ("bsd", r"expr $a : 'x\|y'"),
        ("freebsd", "expr $a : '-x'"),
        ("alpine", "expr $a : '^x'"),
    ],
)
def test_check_tells_whether_a_script_will_run_there(sya_expr, dialect, text):
    assert "[not-portable]" in sya_expr("check", "--dialect", dialect, "-", stdin=text)[0]
    assert sya_expr("check", "-", stdin=text)[2] == 0


def test_expr_itself_gives_the_portable_fix(installed):
    _, stderr, _ = peers.call(installed / "expr", ["length", "abc"], EXPR_DIALECT="bsd", EXPR_WARN="1")
    assert stderr.endswith(b"expr abc : '.*'\n")


def test_a_rewritten_configure_and_libtool_build_the_same_files(sya_expr, tmp_path):
    if not all(map(shutil.which, ["autoreconf", "automake", "libtoolize", "cc", "make"])):
        pytest.skip("the autotools are not installed")
    (tmp_path / "configure.ac").write_text(
        "AC_INIT([x],[1])\nAM_INIT_AUTOMAKE([foreign])\nLT_INIT\nAC_CONFIG_FILES([Makefile])\nAC_OUTPUT\n"
    )
    (tmp_path / "Makefile.am").write_text(
        "lib_LTLIBRARIES = libx.la\nlibx_la_SOURCES = x.c\nlibx_la_LDFLAGS = -version-info 3:2:1\n"
    )
    (tmp_path / "x.c").write_text("int x(void) { return 1; }\n")
    subprocess.run(["autoreconf", "-i"], cwd=tmp_path, check=True, capture_output=True)

    def build():
        line = "rm -rf b && mkdir b && cd b && ../configure --prefix=/opt/x/ --enable-static=no CFLAGS=-O1"
        line += " && make install DESTDIR=$PWD/out"
        subprocess.run(line, shell=True, cwd=tmp_path, check=True, capture_output=True)
        return {
            path: path.read_bytes() for path in [tmp_path / "b/Makefile", *tmp_path.glob("b/out/opt/x/lib/*")]
        }

    before = build()
    originals = {name: (tmp_path / name).read_bytes() for name in ["configure", "ltmain.sh"]}
    for options in "--to posix", "--to shell --unsafe":
        for name, content in originals.items():
            (tmp_path / name).write_bytes(content)
        _, stderr, status = sya_expr("rewrite", *options.split(), "--write", *originals)
        assert (status, stderr.startswith("Rewrote 0"), len(before) > 3) == (0, False, True)
        assert build() == before, options


@pytest.mark.parametrize(
    "text",
    [
        "define T\nall:\n\techo `expr 1 + 2`\nendef\n$(eval $(T))",
        ".POSIX:\nall:\n\ti=`expr 1 - 1`; echo",
        "all:\n\ti=1; $(SET); echo `expr $$i + 1`",
    ],
)
def test_what_a_makefile_does_not_prove(text):
    assert rewrite(Source(text, MAKE), Context(GNU, UTF8), "shell", False).text == text


def test_a_guard_says_that_it_keeps_padding():
    result = rewrite(Source('expr length `echo "ab"`'), Context(GNU, UTF8), "posix", False)
    assert result.text == r"""expr \( "X$(echo "ab")" : 'X.*' \) - 1"""
    assert any("blanks" in assumption for assumption in result.assumptions)


@pytest.mark.parametrize("unseen_call", [". ./library", '"$@"', 'eval "$1"'])
def test_a_function_that_is_never_called_by_name_may_be_called_from_outside(unseen_call):
    """Its caller may then test its status, whatever this file does with it."""
    script = f"#!/bin/dash\n{unseen_call}\nzero() {{ expr 1 - 1; }}\ntrue\n"
    assert rewritten(script) == script


def test_a_status_is_seen_through_the_header_of_an_arithmetic_for():
    script = "#!/bin/bash\na=1\nfor ((k = 0; k < 2; k++)); do echo $?; a=$(expr $a - 1); done\ntrue\n"
    assert "a=$((a - 1)); done" not in rewritten(script)
