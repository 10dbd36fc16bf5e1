"""Makes the man pages and the completion scripts from the definitions that `--help` reads."""

from pathlib import Path

import shtab
from argparse_manpage.manpage import Manpage

from sya_expr import __version__
from sya_expr.cli import manual
from sya_expr.cli.commands import completion
from sya_expr.cli.main import SUBCOMMANDS, build_parser
from sya_expr.dialects import GNU
from sya_expr.doctor import explain  # noqa: F401 (it loads every rule, and so every code)
from sya_expr.doctor.findings import CODES
from sya_expr.visible import escape

DOCS = Path(__file__).parent.parent / "docs"
MAN = DOCS / "man"
MARK = "<!-- make generated -->"


def roff(text):
    return text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")


def definitions(rows):
    return "\n".join(f".TP\n\\fB{roff(term)}\\fR\n{roff(meaning)}" for term, meaning in rows)


def expr_page(say):
    """`expr` has no argparse parser for a library to read."""

    def translated(rows):
        return definitions((term, say(meaning)) for term, meaning in rows)

    paragraphs = [roff(say(text)) for text in (manual.SUMMARY, manual.VALUES, manual.SYNTAX)]
    sections = {
        "Name": r"expr \- " + say("evaluate an expression"),
        "Synopsis": f".B expr\n.I {say('Expression').upper()}\n.br\n.B expr\n" + roff("--help | --version"),
        "Description": "\n.PP\n".join(paragraphs),
        "Operators": "\n".join(
            f".SS {say('Precedence')} {number}\n{translated(group)}"
            for number, group in enumerate(manual.operator_groups(GNU), 1)
        ),
        "Exit status": translated(manual.STATUSES),
        "Environment": translated(manual.VARIABLES),
        "Examples": definitions((line, f"{say('prints')} {value}") for line, value in manual.EXAMPLES),
        "See also": r".BR sya\-expr (1)",
    }
    body = "".join(f".SH {say(title).upper()}\n{text}\n" for title, text in sections.items())
    return f'.TH EXPR 1 "" "sya\\-expr {__version__}" "{say("User Commands")}"\n{body}'


def sya_expr_page():
    parser = build_parser()
    parser.man_short_description = "batches, traces and diagnoses of expr expressions"
    lines = [line for module in SUBCOMMANDS.values() for line in module.EXAMPLES]
    parser._manpage = [{"heading": "examples", "content": "\n\n".join(lines)}]
    page = Manpage(parser, format="single-commands-section")
    page.date, page.source, page.manual = "", f"sya-expr {__version__}", "User Commands"
    return str(page)


def codes_page():
    """The doctor's page, with its table of codes made anew."""

    def cell(text):
        text = escape(text)
        # A table has no way to put a backslash before a bar inside backquotes.
        if "\\|" in text or "`" in text:
            return "<code>" + "".join(f"&#{ord(c)};" if c in "\\|`*<&_[" else c for c in text) + "</code>"
        return "`" + text.replace("|", r"\|") + "`"

    rows = [
        f"| `{code}` | {cell(code.example)} | {code.meaning} | {code.advice or cell(code.fixed)} |"
        for _, code in sorted(CODES.items())
    ]
    prose = (DOCS / "doctor.md").read_text("utf-8").partition(MARK)[0]
    return "\n".join([prose + MARK, "", "| Code | Example | Cause | Fix |", "|---|---|---|---|", *rows, ""])


def files():
    scripts = {
        completion.SCRIPTS / f"sya-expr.{shell}": shtab.complete(build_parser(), shell)
        for shell in completion.SHELLS
    }
    return {
        MAN / "man1/expr.1": expr_page(manual.LANGUAGES["en"]),
        MAN / "es/man1/expr.1": expr_page(manual.LANGUAGES["es"]),
        MAN / "man1/sya-expr.1": sya_expr_page(),
        DOCS / "doctor.md": codes_page(),
        **scripts,
    }


if __name__ == "__main__":
    for path, text in files().items():
        path.write_text(text, "utf-8")
