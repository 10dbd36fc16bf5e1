"""What `expr --help` says. The man page is made from the same tables."""

import unicodedata
from functools import partial

from sya_expr import __version__
from sya_expr.cli.language import choose
from sya_expr.cli.spanish import SPANISH
from sya_expr.context import Context
from sya_expr.dialects import DIALECTS, Dialect
from sya_expr.operators import operators_of

LANGUAGES = ("en", "es")

USAGE = "Usage: expr EXPRESSION\n       expr --help | --version"

SUMMARY = "Work out the value of an expression, and print it."

SYNTAX = (
    "Each operand and operator is one argument. Quote those that the shell would take\n"
    "for itself: * ( ) < > | & and every pattern. The loosest operators come first\n"
    "below, and those in one group bind equally, from the left."
)

VALUES = (
    "Two integers compare as numbers, and all else as text. The empty string and zero\n"
    "are false. RE is a POSIX basic regular expression. In the gnu dialect integers\n"
    "have any size, text follows the locale, and RE has GNU's additions."
)

STATUSES = [
    ("0", "the value is true"),
    ("1", "the value is empty or zero"),
    ("2", "the expression is invalid"),
    ("3", "something else failed, such as a write or a limit"),
]

VARIABLES = [
    ("EXPR_DIALECT", "whose rules: gnu (default), {others} or {last}"),
    ("EXPR_WARN", "1 explains mistakes, 0 never does; unset, in a terminal"),
    ("EXPR_DEBUG_TOKENS", "1 shows each argument and its kind, on stderr"),
    ("EXPR_DEBUG_SYA_STEP", "1 shows each move of the shunting yard, and why"),
    ("EXPR_DEBUG_RPN", "1 shows the expression in reverse Polish notation"),
    ("EXPR_DEBUG_AST", "1 shows the syntax tree"),
    ("EXPR_DEBUG_EVAL", "1 shows each instruction of the stack machine"),
    ("EXPR_DEBUG_REGEX", "1 shows how a pattern was read, and what it matched"),
    ("EXPR_DEBUG_FILE", "a file to append the dumps to, in place of stderr"),
]

EXAMPLES = [
    (r"expr \( 2 + 3 \) \* 4", "20"),
    (r"expr a/b.txt : '.*/\(.*\)'", "b.txt"),
    ("expr length hello", "5"),
]


def translated(text: str, language: str) -> str:
    """It also fills in the names of the dialects."""
    if language == "es":
        text = SPANISH[text.partition("\n")[0]]  # a long text is looked up by its first line
    _, *others, last = DIALECTS
    return text.format(others=", ".join(others), last=last)


def operator_groups(dialect: Dialect) -> list[list[tuple[str, str]]]:
    groups: dict[int, list[tuple[str, str]]] = {}
    for operator in operators_of(dialect).values():
        groups.setdefault(operator.precedence, []).append((operator.usage, operator.meaning))
    if dialect.quote:
        groups[max(groups)].append(
            (f"{dialect.quote} TOKEN", "TOKEN as a string, even if it spells a keyword")
        )
    groups[max(groups)].append(("( EXPRESSION )", "the value of EXPRESSION"))
    return list(groups.values())


def text_for(option: str, context: Context) -> str:
    if option == "--version":
        return f"expr (sya-expr) {__version__}\n"
    say = partial(translated, language=choose(LANGUAGES))

    def columns(rows: list[tuple[str, str]], width: int) -> str:
        return "\n".join(f"  {term:<{width}} {say(meaning)}" for term, meaning in rows)

    paragraphs = [
        say(USAGE),
        say(SUMMARY),
        say(SYNTAX),
        *(columns(group, 17) for group in operator_groups(context.dialect)),
        say(VALUES),
        f"{say('Exit status')}:\n{columns(STATUSES, 2)}",
        f"{say('Environment')}:\n{columns(VARIABLES, 20)}",
        f"{say('Examples')}:\n"
        + "\n".join(f"  {line:<28} {say('prints')} {value}" for line, value in EXAMPLES),
    ]
    text = "\n\n".join(paragraphs) + "\n"
    if context.locale.encoding == "ascii":  # letters without their accents read better than escapes
        return unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return text
