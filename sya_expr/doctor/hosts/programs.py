"""Finds the commands in the strings of a program: Python's, Groovy's in a Jenkinsfile, and their like."""

import re
from collections.abc import Iterator

from sya_expr.doctor.hosts.pieces import Piece
from sya_expr.doctor.hosts.source_map import Excerpt
from sya_expr.doctor.shell.syntax import HOLE, Launch, Layer

_RUNNERS = "system|popen|Popen|run|call|check_call|check_output|get(?:status)?output|shell_exec|exec(?:Sync)?"
_NAMED_ARGUMENT = r"""\w+:[ ]*(?:true|false|'[^'\n]*'|"[^"\n]*"),\s*"""
_JENKINS_STEP = rf"(?<![\w/.-])sh[( \t]\s*(?:{_NAMED_ARGUMENT})*(?:script:[ ]*)?"
_NAMED_AS_COMMAND = r"(?i:\b\w*(?:cmd|command|script)\w*)[ ]=[ ]"
_STRING = re.compile(
    rf"""(?: (?P<jenkins>{_JENKINS_STEP}) | \b(?:{_RUNNERS})\(\s* | {_NAMED_AS_COMMAND} )
    (?P<prefix>[rRfFb]{{0,2}}) (?P<quote>'''|\"\"\"|'|")
    (?P<body>(?:
        \\. | (?P=quote)[ ]*\+[^+'"\n]+\+[ ]*(?P=quote) | (?!(?P=quote))[^\\]
    ){{1,5000}}) (?P=quote)
    (?P<after>[ ]*\+[ ]*[\w.()]+ | [ ]*% | \.format | \.split | \.execute)?""",
    re.VERBOSE | re.MULTILINE | re.DOTALL,
)
_CALL = re.compile(r"\bg?expr ")
_ESCAPE = r"""\\[\\'"$n\n]"""
_UNESCAPED = {"n": "\n", "\n": ""}


def looks_like_one(text: str) -> bool:
    return any(_CALL.search(string["body"]) for string in _STRING.finditer(text))


def pieces(excerpt: Excerpt) -> Iterator[Piece]:
    for string in _STRING.finditer(excerpt.text):
        after = _after(string)
        if after in (".split", ".execute"):
            continue  # no shell sees it
        start, end = string.span("body")
        body = excerpt.cut(start, end).replacing(_specials_of(string), _meaning)
        if after.startswith("+"):  # the command ends in a value
            body = Excerpt(body.text + HOLE, [*body.offsets, excerpt.offsets[string.end()]])
        stops = "the build" if string["jenkins"] else ""
        options = frozenset({"errexit"} if string["jenkins"] else ())
        yield Piece(body, Launch("sh", options=options, stops=stops), (_layer_of(string),))


def _after(string: re.Match[str]) -> str:
    return (string["after"] or "").strip()


def _has_fields_in_braces(string: re.Match[str]) -> bool:
    return "f" in string["prefix"].lower() or _after(string) == ".format"


def _is_raw(string: re.Match[str]) -> bool:
    return "r" in string["prefix"].lower()


def _interpolates_dollars(string: re.Match[str]) -> bool:
    return bool(string["jenkins"]) and string["quote"].startswith('"')


def _specials_of(string: re.Match[str]) -> re.Pattern[str]:
    """The escapes of this string, and the places where the program puts a value."""
    quote = string["quote"]
    patterns = [rf"""{quote} *\+[^+'"\n]+\+ *{quote}"""]
    if not _is_raw(string):
        patterns.append(_ESCAPE)
    if _interpolates_dollars(string):
        patterns.append(r"\$\{[^{}\n]*\}|\$[A-Za-z_][\w.]*")
    if _has_fields_in_braces(string):
        patterns.append(r"\{\{|\}\}|\{[^{}\n]*\}")
    if _after(string) == "%":
        patterns.append(r"%%|%(?:\(\w+\))?[sdi]")
    return re.compile("|".join(patterns))


def _meaning(special: re.Match[str]) -> str:
    text = special[0]
    if text.startswith("\\"):
        return _UNESCAPED.get(text[1], text[1])
    return text[0] if text in ("{{", "}}", "%%") else HOLE


def _layer_of(string: re.Match[str]) -> Layer:
    quote = string["quote"]
    specials = "" if _is_raw(string) else "\\"
    if len(quote) == 1:
        specials += quote
    if _interpolates_dollars(string):
        specials += "$"

    def escape(text: str) -> str | None:
        if _is_raw(string) and quote in text:
            return None
        if _has_fields_in_braces(string):
            text = text.replace("{", "{{").replace("}", "}}")
        if _after(string) == "%":
            text = text.replace("%", "%%")
        return "".join("\\" + char if char in specials else char for char in text)

    return Layer(escape)
