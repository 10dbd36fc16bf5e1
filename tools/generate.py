"""Makes the man pages, and the tables of the docs, from the rows that the program itself reads."""

import re
from functools import partial
from pathlib import Path

from argparse_manpage.manpage import Manpage

from sya_expr import __version__
from sya_expr.cli import manual
from sya_expr.cli.main import SUBCOMMANDS, build_parser, module_of
from sya_expr.dialects import DIALECTS, GNU
from sya_expr.doctor import explain  # noqa: F401 (it loads every rule, and so every code)
from sya_expr.doctor.findings import CODES
from sya_expr.doctor.hosts.kinds import HOSTS
from sya_expr.formulas.conversion import convert
from sya_expr.formulas.formula import Formula
from sya_expr.formulas.writing import NOTATIONS
from sya_expr.visible import escape

DOCS = Path(__file__).parent.parent / "docs"
MAN = DOCS / "man"
MARKED_TABLE = re.compile(r"^<!-- make generated: (?P<name>\w+) -->\n\n(?:\|.*\n)*", re.MULTILINE)
SAMPLE = Formula("a*(b+c)-d")


def roff(text):
    return text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")


def definitions(rows):
    return "\n".join(f".TP\n\\fB{roff(term)}\\fR\n{roff(meaning)}" for term, meaning in rows)


def expr_page(language):
    """`expr` has no argparse parser for a library to read."""
    say = partial(manual.translated, language=language)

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
    lines = [line for name in SUBCOMMANDS for line in module_of(name).EXAMPLES]
    parser._manpage = [{"heading": "examples", "content": "\n\n".join(lines)}]
    page = Manpage(parser, format="single-commands-section")
    page.date, page.source, page.manual = "", f"sya-expr {__version__}", "User Commands"
    return str(page)


def cell(text):
    text = escape(text)
    # A table has no way to put a backslash before a bar inside backquotes.
    if "\\|" in text or "`" in text:
        return "<code>" + "".join(f"&#{ord(c)};" if c in "\\|`*<&_[" else c for c in text) + "</code>"
    return "`" + text.replace("|", r"\|") + "`"


def codes():
    yield "Code", "Example", "Cause", "Fix"
    for _, code in sorted(CODES.items()):
        yield cell(code), cell(code.example), code.meaning, code.advice or cell(code.fixed)


def hosts():
    yield "Files", "What is read"
    for host in HOSTS:
        yield host.files, host.reads


def dialects():
    yield "Name", "System", "Its answers were recorded from"
    for name, dialect in DIALECTS.items():
        yield cell(name), dialect.system, dialect.recorded_from


def notations():
    yield "`--to`", "What it is", cell(SAMPLE.text)
    for name, notation in NOTATIONS.items():
        yield cell(name), notation.about, "<br>".join(map(cell, convert(SAMPLE, name).split("\n")))


TABLES = {"codes": codes, "hosts": hosts, "dialects": dialects, "notations": notations}


def fresh_table(marked):
    head, *rows = TABLES[marked["name"]]()
    lines = [f"| {' | '.join(row)} |\n" for row in [head, ["---"] * len(head), *rows]]
    return f"<!-- make generated: {marked['name']} -->\n\n" + "".join(lines)


def files():
    return {
        MAN / "man1/expr.1": expr_page("en"),
        MAN / "es/man1/expr.1": expr_page("es"),
        MAN / "man1/sya-expr.1": sya_expr_page(),
        **{page: MARKED_TABLE.sub(fresh_table, page.read_text("utf-8")) for page in DOCS.glob("*.md")},
    }


if __name__ == "__main__":
    for path, text in files().items():
        path.write_text(text, "utf-8")
