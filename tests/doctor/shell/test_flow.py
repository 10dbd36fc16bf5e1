"""The data-flow analysis. Each script has one command `probe`, and the test asks about that."""

import shutil
import subprocess

import pytest

from sya_expr.doctor.shell.builtins import NAMES_OF
from sya_expr.doctor.shell.flow.analysis import sites_of
from sya_expr.doctor.shell.flow.inventory import Inventory
from sya_expr.doctor.shell.flow.observers import Observer
from sya_expr.doctor.shell.flow.worklist import Worklist
from sya_expr.doctor.shell.parsing.cursor import Reading
from sya_expr.doctor.shell.parsing.parser import read
from sya_expr.doctor.shell.ranges import COUNTED, Range, calculate
from sya_expr.doctor.shell.state import Switch
from sya_expr.doctor.shell.syntax import Launch, Simple
from sya_expr.doctor.shell.values import of_range

UNKNOWN = None
PROGRAMS = {
    "next": lambda args: of_range(args[0].range and calculate("+", args[0].range, Range.of(1))),
    "double": lambda args: of_range(args[0].range and calculate("*", args[0].range, Range.of(2))),
}


def site_in(text):
    script = read(Reading(text, "bash"), text, range(len(text) + 1))
    script.launch = Launch("bash", "bash")
    inventory = Inventory([script])
    commands = [each for each in inventory.commands if isinstance(each, Simple) and each.words]
    (probe,) = [each for each in commands if each.words[0].source == "probe"]
    return sites_of([script], inventory, {probe}, PROGRAMS)[probe]


def bounds_of_n(text):
    value = site_in(text).state.get("n")
    return (value.range.low, value.range.high) if value and value.range else UNKNOWN


@pytest.mark.parametrize(
    ("text", "bounds"),
    [
        ("n=3; ls; cd /; probe $n", (3, 3)),
        ("n=08; probe $n", UNKNOWN),
        ("n=1; test -f x && n=5; probe $n", (1, 5)),
        ("test -f x && n=5; probe $n", UNKNOWN),
        ("n=1; (n=x); probe $n", (1, 1)),
        ("n=1; ls | read n; probe $n", UNKNOWN),
        ("n=1; a[1 << 2]=x\nprobe $n", (1, 1)),
        ("n=1; n[b[0]]=08; probe $n", UNKNOWN),
        ("n=1; ls a \\\n  b;\\\nprobe $n", (1, 1)),
        # Loops.
        ("n=0; while [ $n -lt 3 ]; do probe $n; n=$(next $n); done", (0, 2)),
        ("n=0; while ls; do probe $n; n=$(next $n); done", (0, COUNTED)),
        ("n=1; while ls; do probe $n; n=$(double $n); done", UNKNOWN),
        ("n=0; for ((; n < 9; n++)); do probe $n; done", UNKNOWN),
        ("for n in 1 9 5; do probe $n; done", (1, 9)),
        ("for n in {01..09}; do probe $n; done", UNKNOWN),
        ("n=1; n=$((n + 1)); probe $n", (-(2**63), 2**63 - 1)),
        ("n=$((m + 1)); probe $n", UNKNOWN),
        ("n=$((1e3)); probe $n", UNKNOWN),
        ("n=$((2 ** -1)); probe $n", UNKNOWN),
        ("n=$(date +%s); probe $n", (0, COUNTED)),
        ("date() { echo x; }; n=$(date +%s); probe $n", UNKNOWN),
        # Functions.
        ("f() { probe $n; }; n=2; f; n=4; f", (2, 4)),
        ("f() { n=7; }; n=1; f; probe $n", (7, 7)),
        ("f() { local n=x; }; n=1; f; probe $n", (1, 1)),
        ("n=1; f() { probe $n; }", UNKNOWN),
        ("trap 'n=x' INT; n=1; probe $n", UNKNOWN),
        ("trap 'n=x; exit' INT; n=1; probe $n", (1, 1)),
        # Commands that we cannot see into.
        ("n=1; $RM -f x; probe $n", (1, 1)),
        ("n=1; $sudo read n; probe $n", UNKNOWN),
        ("e='n=0'; n=1; : $((e)); probe $n", UNKNOWN),
        ("n=1; export $(cat conf); probe $n", UNKNOWN),
        ("n=1; . ./conf; probe $n", UNKNOWN),
        (". ./conf; n=1; log hello; probe $n", (1, 1)),
        (". ./conf; n=1; ask n; probe $n", UNKNOWN),
        (". ./conf; n=1; log n; probe $n", UNKNOWN),  # zsh has such a builtin, and bash has not
        ('n=1; hash "$1"; probe $n', (1, 1)),
        ('n=1; getopts "$1" ab n; probe $n', UNKNOWN),
        ('eval "$1"; n=1; probe $n', (1, 1)),
        ("n=1; echo 'read n; eval x; set -e' # n=x\nprobe $n", (1, 1)),
    ],
)
def test_what_a_variable_holds(text, bounds):
    assert bounds_of_n(text) == bounds


@pytest.mark.parametrize(
    ("construct", "obstacle"),
    [
        ("fc -s", "fc"),
        ("read -Z x", "an option of read"),
        ("hash $1 /bin/echo expr", "an option of hash that a variable may hold"),
        ('declare "$1" n=m', "an option of declare that a variable may hold"),
        ('eval "$1() { :; }"', "eval of a function whose name is not known"),
        ("set -k", "the option -k"),
        ("shopt -s extdebug", "the option extdebug"),
        ("trap : DEBUG", "trap DEBUG"),
        ("m\\\n=1", "a backslash that joins two lines in the middle of a word"),
        ("a[ 1", "a [ that is left open after a name"),
        ("cat <<X\nX\\\n\nX\n:", "a here-document whose end is not plain"),
    ],
)
def test_what_has_no_entry_makes_all_unknown(construct, obstacle):
    site = site_in(f"{construct}; n=1; probe $n")
    assert (site.obstacle, site.state.get("n")) == (obstacle, UNKNOWN)


@pytest.mark.parametrize(
    ("shell", "listing"), [("bash", "compgen -b"), ("zsh", "print ${(k)builtins}"), ("ksh93", "builtin")]
)
def test_every_builtin_of_a_shell_is_named(shell, listing):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    listed = subprocess.check_output([shell, "-c", listing], text=True).split()
    assert {name for name in listed if "/" not in name} - NAMES_OF[shell] <= {"sleep"}


@pytest.mark.parametrize("shell", ["dash", "bash", "ksh93", "mksh", "zsh"])
def test_a_shell_has_the_builtins_that_are_named_for_it(shell):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    script = 'PATH=/nonexistent; for name do command -v -- "$name" >/dev/null || echo "$name"; done'
    missing = subprocess.check_output([shell, "-c", script, shell, *NAMES_OF[shell]], text=True).split()
    assert set(missing) <= {"printf", "fc", "global"}  # some builds leave these out


@pytest.mark.parametrize(
    ("text", "switch"),
    [
        ("probe", Switch.OFF),
        ("set '-eu'; probe", Switch.ON),
        ("set -e; set +o errexit; probe", Switch.OFF),
        ("(set -e); probe", Switch.OFF),
        ("strict() { set -e; }; strict; probe", Switch.ON),
        ("f() { probe; }; set -e; f || true", Switch.SUSPENDED),
        ("set $1; probe", Switch.OFF | Switch.UNKNOWN),
    ],
)
def test_whether_set_e_is_on(text, switch):
    assert site_in(text).state.options["errexit"] == switch


@pytest.mark.parametrize(
    ("text", "observers"),
    [
        ("n=$(probe); ls", Observer.NOBODY),
        ("set -e; probe | cat; ls", Observer.NOBODY),
        ("if probe; then ls; else ls; fi", Observer.CONDITION),
        ("f() { probe; }; f; echo $?", Observer.READER),
        ('echo "$(probe) $?"', Observer.READER),
        ("ls; probe", Observer.OTHER),
        ("probe; exit", Observer.OTHER),
        ("probe; exit --", Observer.OTHER),
        ("probe; exit 3", Observer.NOBODY),
        ("trap ls ERR; probe; ls", Observer.OTHER),
        ("set -e; n=$(probe); ls", Observer.OTHER | Observer.SET_E),
        ("set -eo pipefail; probe | cat; ls", Observer.OTHER | Observer.SET_E),
    ],
)
def test_who_sees_a_status(text, observers):
    assert site_in(text).observers == observers


def test_a_long_chain_of_variables_needs_no_recursion():
    chain = "".join(f"v{number + 1}=$v{number}\n" for number in range(3000))
    assert bounds_of_n(f"v0=5\n{chain}n=$v3000; probe $n") == (5, 5)


def test_a_long_chain_of_functions_needs_no_recursion():
    chain = "".join(f"f{number}() {{ f{number + 1}; }}\n" for number in range(1500))
    assert bounds_of_n(f"{chain}f1500() {{ n=5; }}\nf0; probe $n") == (5, 5)


def test_texts_that_double_are_given_up():
    chain = "".join(f"v{number + 1}=$v{number}$v{number}\n" for number in range(100))
    assert bounds_of_n(f"v0=1\n{chain}n=$v100; probe $n") is UNKNOWN


@pytest.mark.parametrize("count", [3, 30])
def test_any_definition_of_a_name_may_be_the_one_that_is_called(count):
    definitions = "".join(f"f() {{ n={number}; }}\n" for number in range(1, count + 1))
    low, high = bounds_of_n(f"n=1\n{definitions}f; probe $n")
    assert low == 1 and high >= count
    assert bounds_of_n(f"n=1\n{definitions}f() {{ read n; }}\nf; probe $n") is UNKNOWN
    assert Observer.READER in site_in(f"{definitions}f() {{ probe; }}\nf; echo $?").observers


def test_the_work_on_a_redefined_function_does_not_grow_with_its_square(monkeypatch):
    callers = []
    call = Worklist.call
    monkeypatch.setattr(Worklist, "call", lambda *args: callers.append(args[1]) or call(*args))
    site_in("f() { ls; }; f\n" * 200 + "probe")
    assert len(callers) < 200 * 20
