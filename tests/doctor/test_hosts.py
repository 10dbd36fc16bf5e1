"""`check` and `rewrite` on shell inside another kind of file, or beside text that cannot be read."""

import shlex

import pytest
import yaml

from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.doctor.check import check
from sya_expr.doctor.hosts.kinds import host_of
from sya_expr.doctor.hosts.sources import Source
from sya_expr.doctor.rewrite import rewrite
from sya_expr.text import UTF8

CONTEXT = Context(GNU, UTF8)
WORKFLOW = ".github/workflows/ci.yml"


def source(path, text):
    return Source(text, host_of(f"/{path}", text), name=path.rpartition("/")[2])


def faults(path, text):
    return [(each.line, each.code) for each in check(source(path, text), CONTEXT)[0].faults]


def fixed(path, text, unsafe=True):
    return check(source(path, text), CONTEXT, fixes=True, unsafe=unsafe)[0].fixed


def step(text):
    return f"jobs:\n  a:\n    steps:\n      - {text}\n"


@pytest.mark.parametrize(
    ("path", "text", "expected"),
    [
        ("Makefile", "all:\n\t-@n=`expr 1 - 1`\n", []),
        ("Makefile", "all:\n\t@n=`expr 1 - 1`; echo $$n\n", []),
        ("Makefile", ".POSIX:\nall:\n\t@n=`expr 1 - 1`; echo $$n\n", [(3, "zero-status")]),
        ("Makefile", ".ONESHELL:\nall:\n\tn=1.5\n\texpr $$n + 1\n", [(4, "not-integer")]),
        ("Makefile", ".RECIPEPREFIX = >\nall:\n>expr 2 * 3\n", [(3, "glob")]),
        ("Makefile", "SHELL = python3\nall:\n\texpr = 2 * 3\n", []),
        ("Makefile", "ifdef A\n\tN := 1 # expr 2 * 3\nendif\n", []),
        ("Makefile", "all:\n\texpr $N + $(n) + $(words a b)\n", []),
        (
            "Makefile",
            "all:\n\texpr $count + 1\n\texpr $(date +%s) / 2\n",
            [(2, "make-dollar"), (3, "make-dollar")],
        ),
        ("Makefile", "A = $(foreach i,1 2,$(shell expr $i + 1))\n", []),
        ("Makefile", "define T\n\t$(Q)expr $$$$n * 2\nendef\n", [(2, "glob")]),
        ("Makefile.am", "if DEBUG\nall:\n\texpr @N@ * 2\nendif\n", [(3, "glob")]),
        ("configure.ac", "n=`expr [$]{1:-0} \\* 100 + $[2] + AX_BASE`\n", []),
        ("configure.ac", "AS_IF([expr $a > 3], [AC_MSG_WARN([expr is old])])\n", [(1, "redirect")]),
        ("Dockerfile", "RUN true \\\n# expr 1 * 2\n\n  && expr 2 * 3\n", [(4, "glob")]),
        ("Dockerfile", "run <<END\nn=1.5\nexpr $n + 1\nEND\n", [(3, "not-integer")]),
        ("Dockerfile", "COPY <<END /a\nRUN expr 2 * 3\nEND\nRUN cat <<'E'\nexpr 2 * 3\nE\n", []),
        ("Dockerfile", 'RUN ["expr", "2", "*", "3"]\nCMD ["sh", "-c", "expr 2 \\\\* 3"]\n', []),
        ("Dockerfile", 'SHELL ["pwsh", "-c"]\nRUN expr 2 * 3\nFROM a\nRUN expr 2 * 3\n', [(4, "glob")]),
        ("Dockerfile", "\ufeffRUN n=$(expr 2 - 2)\r\n", [(1, "zero-status")]),
        (WORKFLOW, step("run: >\n          expr 2\n          + 3"), []),
        (WORKFLOW, step("run: expr 2 * 3\n        shell: pwsh"), []),
        (WORKFLOW, step("run: n=$(expr 2 - 2); echo\n        shell: bash {0}"), []),
        (WORKFLOW, step("run: n=$(expr 2 - 2); echo"), [(4, "zero-status")]),
        (WORKFLOW, step("run: |\n\tn=$(expr 2 * 3)"), [(5, "glob")]),  # it is not YAML
        (WORKFLOW, '```\n- run: "expr 1+2"\n', [(2, "missing-spaces")]),
        (
            ".gitlab-ci.yml",
            ".a: &a\n  - expr 2 * 3\nb:\n  script: [*a, *a, expr 1+2]\n",
            [(2, "glob"), (4, "missing-spaces")],
        ),
        (".gitlab-ci.yml", "variables:\n  script: expr 2 * 3\n", []),
        ("crontab", "0 4 * * * expr 9 \\% 2\n@daily expr 9 % 2\n", [(2, "cron-percent")]),
        ("a.zsh", "for k v in a b; do\n  expr $k * 2\ndone\n{ expr 1 + 2 }\n", [(2, "glob")]),
        ("a.zsh", "if [[ a ]] { x=$(expr 2 * 3) }\n", [(1, "glob")]),
        ("a.zsh", "cat *(.) <<E\nexpr 2 * 3\nE\nprint a(b 'c\nd'\nexpr 2 * 3", [(6, "glob")]),
        ("a.zsh", "f() { echo hi }\nn=1.5; expr $n + 1", [(2, "not-integer")]),
        ("Makefile", "SHELL := $(BASH_CMD)\n.IGNORE: clean\nall:\n\texpr 1 - 1\n", [(4, "zero-status")]),
        ("crontab", '0 4 * * * mail -s "$(expr 1 + 2)" me%Hello%bye\n', []),
        ("a.sh", "main() { exit; }\nmain\n__DATA__\nexpr 2 * 3\n", []),
        ("a.sh", "c= expr 1 + 2\nLANG= expr 1 + 2\n", [(1, "not-called")]),
        ("Dockerfile.in", "RUN expr @N@ + 1\n", []),
        ("cron.d/a", "0 4 * * * tester /usr/bin/expr 2 * 3\n", [(1, "glob")]),
        ("a.sh", "echo )\nx=$(expr '2 * 3)\n", [(2, "unreadable")]),
        ("a.sh", "exit\nexpr 2 * 3\nit's data\r\n", []),
        ("a.bash", "for ((i = 0; i < 3; i++)) { expr $i * 2; }\n", [(1, "glob")]),
        ("a.fish", "set n (expr (count $argv) + 1)\nset m (expr $n * 2)\n", [(2, "glob")]),
    ],
)
def test_the_faults(path, text, expected):
    assert faults(path, text) == expected


@pytest.mark.parametrize(
    ("path", "text", "expected"),
    [
        ("Makefile", "N := $(expr 1 + 2)", "N := $(shell expr 1 + 2)"),
        ("Makefile", "a:\n\ti=1; echo $(expr $(i) * 2)", "a:\n\ti=1; echo $$(expr $${i} \\* 2)"),
        ("Makefile", "a:\n\texpr '$(A)'+$(B)", "a:\n\texpr '$(A)' + $(B)"),
        ("Dockerfile", 'CMD ["sh", "-c", "expr 2 * 3"]', 'CMD ["sh", "-c", "expr 2 \\\\* 3"]'),
        (WORKFLOW, step('run: "expr 2 * 3"'), step('run: "expr 2 \\\\* 3"')),
        (WORKFLOW, step("run: 'expr a : a.*'"), step("run: 'expr a : ''a.*'''")),
        ("Makefile", "define T\nX := $(shell expr $count + 1)\nendef", None),
        ("a.m4", "n=`expr $1 * 2`", "n=`expr $1 \\* 2`"),
        ("a.m4", "n=`expr a1 : 'a[[0-9]]+'`", None),  # m4 would take the brackets of the new pattern
        ("a.sh", "if expr '$i' + 1 >/dev/null; then :; fi", 'if expr "$i" + 1 >/dev/null; then :; fi'),
        ("crontab", "0 4 * * * expr 9 mod 2", "0 4 * * * expr 9 \\% 2"),
    ],
)
def test_a_fix_is_spelled_for_its_host(path, text, expected):
    assert fixed(path, text) == expected


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("a.m4", "n=`expr 2 * 3`"),
        ("a.sh", "echo )\nexpr 2 * 3"),
        ("a.sh", "expr $a * $b+1"),
        ("Makefile", "N = `expr 2 * 3`"),
    ],
)
def test_no_fix_is_safe(path, text):
    assert (fixed(path, text, unsafe=False), bool(fixed(path, text))) == (None, True)


@pytest.mark.parametrize(
    ("scalar", "is_rewritten"),
    [
        ('echo $(expr length "$s")', False),  # in a plain scalar, ` : ` would start a mapping
        ("'echo $(expr length \"$s\")'", True),
        ('"echo \\u00e9\\n\\\n          echo $(expr length \\"$s\\")"', True),
        ('|-  # remark\n          true\n\n          echo $(expr length "$s")', True),
        ('>\n          echo $(expr\n          length "$s")', True),
    ],
)
def test_a_rewritten_workflow_is_the_same_yaml(scalar, is_rewritten):
    def script(text):
        return yaml.safe_load(text)["jobs"]["a"]["steps"][0]["run"]

    text = step(f"run: {scalar}")
    as_script = rewrite(Source(script(text)), CONTEXT, "posix", False).text
    after = rewrite(source(WORKFLOW, text), CONTEXT, "posix", False).text
    assert script(after) == (as_script if is_rewritten else script(text))
    assert as_script != script(text)


def test_the_data_after_a_script_stays_on_its_line():
    text = 'i=1; echo $(expr $i \\\n + 1)\ntail -n +5 "$0"\nexit\ndata\n'
    assert rewrite(Source(text), CONTEXT, "shell", True).text == text


def test_a_gap_is_one_note():
    (note,) = check(Source("echo )\nexpr 1 + 2\necho )\n"), CONTEXT)[0].findings
    assert (note.code, note.severity, note.line) == ("unreadable", "note", 1)


def test_a_second_rewrite_changes_nothing():
    once = rewrite(Source('expr substr "$s" 2 3 \\> abc'), CONTEXT, "posix", False)
    assert (once.rewritten, rewrite(Source(once.text), CONTEXT, "posix", False).text) == (1, once.text)


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("Makefile.in", "a:\n@A_TRUE@\tn=010; \\\n@A_FALSE@\tn=1; \\\n\techo $$(expr $$n + 1)"),
        ("Makefile", "export SHELLOPTS := errexit\na:\n\tn=$$(expr 1 - 1); echo"),
        ("a.sh.in", "#!/bin/sh\n@SET_E@\nn=`expr 1 - 1`\necho"),
        (WORKFLOW, "env: {A: &a expr 2 + 3}\n" + step("run: *a")),
    ],
)
def test_what_the_host_may_add_is_not_proven(path, text):
    result = rewrite(source(path, text), CONTEXT, "shell", False)
    assert (result.calls, result.text) == (1, text)


@pytest.mark.parametrize(
    "text",
    [
        'DQ = "\na:\n\techo $(DQ); {call}; echo $(DQ)',
        "SQ = '\nRUN = sh -c $(SQ)\nA := $(shell $(RUN) true; {call}; echo $(SQ))",
        "SQ = '\na:\n\techo $(call SQ); {call}; echo $(value SQ)",
        "a:\n\techo $(if $(V),'); {call}; echo $(if $(V),')",
        ".ONESHELL:\nSHOW = cat <<END\na:\n\t$(SHOW)\n\t{call}\n\tEND",
    ],
)
def test_a_call_that_make_may_put_in_quotes_gets_a_note_and_no_edit(text):
    faulty, unportable = text.format(call="expr 2 * 3"), text.format(call="expr length abc")
    (note,) = check(source("Makefile", faulty), CONTEXT)[0].findings
    assert (note.code, note.severity, fixed("Makefile", faulty)) == ("glob", "note", None)
    for target in ("posix", "shell"):
        result = rewrite(source("Makefile", unportable), CONTEXT, target, True)
        assert (result.calls, result.text) == (1, unportable)


def test_closed_quotes_and_other_lines_do_not_hold_back_a_fix():
    text = "SQ = '\nM = \"it's\"\na:\n\techo $(SQ)a$(SQ)\n\techo $(M); expr 2 * 3"
    assert fixed("Makefile", text, unsafe=False) == text.replace("*", "\\*")


@pytest.mark.parametrize("text", ["exit\nexpr 2 * 3", "if false; then expr 2 * 3; fi; echo"])
def test_a_call_that_never_runs_gets_a_note_that_says_so(text):
    (note,) = check(Source(text), CONTEXT)[0].findings
    assert (note.severity, note.message.split(",")[0]) == ("note", "no run of the script reaches this")


@pytest.mark.parametrize(
    "operand", ["`@CC@ -d`", "$(@CC@ -d)", '"$(@A@ @B@)"', "`@A@`@B@", "${a:-`@A@`}@B@", "$((@A@ + 1))"]
)
def test_a_placeholder_within_an_operand_is_kept(operand):
    result = rewrite(source("a.sh.in", f"expr {operand} + 4"), CONTEXT, "posix", False)
    assert result.text == f"expr 0 + {operand} + 4"


def test_a_variable_of_make_within_a_substitution_is_kept():
    text = "A := $(shell expr $$($(CC) -d $$v) + 4)"
    assert rewrite(source("Makefile", text), CONTEXT, "posix", False).text == text.replace("expr", "expr 0 +")


def test_a_call_that_has_its_guard_is_not_counted_as_rewritten():
    result = rewrite(Source("expr \\( `cc -d` \\>= 4 \\)"), CONTEXT, "posix", False)
    assert (result.calls, result.rewritten, result.assumptions) == (1, 0, set())


def test_backquotes_stay_where_a_placeholder_has_their_backslashes():
    text = r"x=`expr \`@CC@ -d\` + 1`; y=`expr @N@ + 1`"
    result = rewrite(source("a.sh.in", text), CONTEXT, "shell", True)
    assert result.text == r"x=`expr \`@CC@ -d\` + 1`; y=$((@N@ + 1))"


@pytest.mark.parametrize("inner", ["expr \"$s\" : 'a.*'", "expr '' = \"$s\"; echo", "expr match 'a b' 'a'"])
def test_an_edit_beside_an_escaped_quote_stays_inside_sh_c(inner):
    text = "sh -c '" + inner.replace("'", "'\\''") + "'"
    as_script = rewrite(Source(inner), CONTEXT, "posix", False).text
    assert shlex.split(rewrite(Source(text), CONTEXT, "posix", False).text) == ["sh", "-c", as_script]
    assert as_script != inner


@pytest.mark.parametrize(
    ("setting", "has_bash"), [("runs-on: ubuntu-latest", True), ("container: debian", False)]
)
def test_a_step_in_a_container_gets_no_syntax_of_bash(setting, has_bash):
    text = step('run: echo $(expr substr "$s" 1 2)') + f"    {setting}\n"
    assert ("${s:0:2}" in rewrite(source(WORKFLOW, text), CONTEXT, "shell", True).text) == has_bash
