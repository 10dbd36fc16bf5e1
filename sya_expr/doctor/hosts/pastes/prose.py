"""Tells the words of people and of logs from shell, and finds the call in a sentence."""

import re

from sya_expr.doctor.shell.rough_scan import is_left_open
from sya_expr.doctor.shell.syntax import Span

# Words that are common in a report, and are no commands.
_ENGLISH = (
    r"(?i:the|this|that|these|it|its|i|my|we|our|you|and|but|so|or|is|are|was|when|why|what|how|here|any|not"
    r"|of|to|on|with|instead|because|gives?|gets?|getting|got|returns|prints|fails?|works?|says|should|just"
    r"|always|please|thanks|\w+n't|it's|i'm|i've)"
)
_ENGLISH_WORD = re.compile(rf"(?<![^\s(]){_ENGLISH}(?=[\s,.:!?)]|$)")
_FIRST_WORD = r"the|this|it|it's|i|i'm|i've|my|we|and|but|so|when|why|what|how|here|any|please|thanks|gives"
_STARTS_SENTENCE = re.compile(
    rf"(?:[-*•] )?(?:[A-Z][a-z']*[,:!]?|(?:{_FIRST_WORD}),?|(?:if|for|while) I)(?: |$)"
)
_PLAIN_WORDS = re.compile(r"[A-Z][a-z']*,?(?: +[\w'(),-]+)*[.:!?]*")
_OF_A_LOG = re.compile(
    r"""\[[\w:. -]*\w\](?:[ ]|$) | \#\#\[                       # [INFO] and its kin
    | (?:ERROR|WARN|WARNING|INFO|DEBUG|FATAL):?[ ] | (?:error|warning|fatal|[EW]):[ ]
    | -?\d+$ | [-=*_^~]{3,}(?:[ ]|$) | \.\.\.$                # a result, a rule or an omission""",
    re.VERBOSE,
)
_CALL = re.compile(r"""(?<![\w.-])g?expr(?:\(| +(?:[^A-Za-z\s=]|(?:length|index|substr|match) |\S+ +\W))""")
_INLINE_CODE = re.compile(r"(?<!\S)(`{1,3})(?P<code>[^`]*expr [^`]*)\1")
_CALL_IN_SENTENCE = re.compile(r"""(?P<quote>['"“]?)(?P<start>(?:\w+=)?"?(?:\$\(|`)?)g?expr """)
_END_OF_CLAUSE = re.compile(rf"""[.,?!:]?$|[.,?!] | +(?:in|from|{_ENGLISH})(?= [A-Za-z0-9"'`]|[,.:]?$)""")
_REMARK = re.compile(
    rf"""(?<![ \t])[ \t]+
    (?: <+[-=][-=] | <+-[ ] | <<<+[ ]*(?=[A-Za-z]+[ ][A-Za-z]) | [←⟵→] | -+>[ ] | ==+>[ ]
    | (?:=>|//)[ ]*(?=(?:[\w']+[ ])*{_ENGLISH}(?![\w./])) | \((?=[a-z]+(?:[ ][a-z']+)+\)$) ).*""",
    re.VERBOSE,
)


def has_call(line: str) -> bool:
    """And not just the word, as in "expr is broken"."""
    return bool(_CALL.search(line))


def is_prose(line: str) -> bool:
    line = line.strip()
    if _OF_A_LOG.match(line):
        return True
    if re.match(r"expr (?:is|does\S*|fails|gives|returns|prints|says|keeps|works)\b", line):
        return True
    if not _STARTS_SENTENCE.match(line):
        return False
    is_phrase = bool(_PLAIN_WORDS.fullmatch(line)) and not line.isalpha()
    return is_phrase or bool(_ENGLISH_WORD.search(line)) or line.partition(" ")[0].endswith(":")


def call_in(sentence: str) -> Span | None:
    for code in _INLINE_CODE.finditer(sentence):
        if has_call(code["code"]):
            return code.span("code")
    for found in _CALL_IN_SENTENCE.finditer(sentence):
        if not _CALL.match(sentence, found.end("start")):
            continue
        start, closer = found.start("start"), found["quote"].replace("“", "”")
        if closer and closer in sentence[found.end() :]:
            return start, sentence.rindex(closer)
        end_of_clause = _END_OF_CLAUSE.search(sentence, found.end())
        assert end_of_clause
        return start, end_of_clause.start()
    return None


def start_of_remark(line: str) -> int | None:
    """As in `echo $n   <--- fails here`."""
    for remark in _REMARK.finditer(line):
        before = line[: remark.start()]
        is_in_test = "[[" in line or "((" in line
        if before.strip() and not is_in_test and not is_left_open(before):
            return remark.start()
    return None
