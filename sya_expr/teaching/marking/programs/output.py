"""Finds a program's answer among its prompts, echoes and steps.

    Enter a formula: You typed a+b*c
    +    +     a
    *    +*    ab
    Postfix: abc*+ (done)

Here the answer has a *label*: `Postfix: ` before it, and ` (done)` after it. `labels` learns that from two
probes. With no label, the answer is the last *stretch* that has all the operands and is no echo. A stretch is
text with only the formula's tokens, parentheses and separators. A value with no label is the last number.
"""

import re
from dataclasses import dataclass

from sya_expr.teaching.marking.answers import number_in
from sya_expr.teaching.marking.questions import Question

Span = tuple[int, int]

JUNK = "\ufffd"  # stands for a NUL, a byte that is not UTF-8, or any other that does not print
SPACING = " \t[]'\","  # also that of a printed list
SEPARATORS = SPACING + JUNK
UNSIGNED = r"[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?(?:/[0-9]+)?"

_VALUE = re.compile(rf"-?(?:{UNSIGNED}|(?i:infinity|inf|nan)\b)")
_ESCAPE_SEQUENCE = re.compile(r"\x1b(\[[0-?]*[ -/]*[@-~]|\([A-Z]|c)")
_BETWEEN_COLUMNS = re.compile(r"\t| {3,}")
_LONGEST_ANSWER = 200
_MOST_LABELS = 50  # a program that floods prints thousands


@dataclass(frozen=True)
class Label:
    before: str  # a line end, if the answer starts its line
    after: str = ""
    takes_the_earliest: bool = False  # if it is printed several times

    @property
    def has_words(self) -> bool:
        return any(char.isalpha() for char in self.before + self.after)


def printable(output: str) -> str:
    """Without colours, and with one kind of line end."""
    text = re.sub(r"\r\n?", "\n", _ESCAPE_SEQUENCE.sub("", output))
    return "".join(char if char.isprintable() or char in "\n\t" else JUNK for char in text)


def cleaned(output: str, question: Question) -> str:
    """Even the first line now follows a line end. An answer with a token to each line gets one line."""
    tokens = set() if question.goal == "value" else set(question.words)
    lines = [""]
    for line in printable(output).split("\n"):
        last_word = lines[-1].rstrip().rpartition(" ")[2]
        if line.strip() in tokens and last_word in tokens:
            lines[-1] += " " + line.strip()
        else:
            lines.append(line)
    return "\n".join(lines)


def answer_in(output: str, question: Question, label: Label | None) -> str | None:
    if label and (answer := labelled_answer(output, question, label)):
        return answer
    span = last_likely_answer(output, question)
    if span is None:
        return None
    answer = _without_other_columns(output[slice(*span)], question)
    if label and not question.right.is_written_as(answer):
        return None  # without its label, this is more likely a step or a part of an error message
    return answer


def labelled_answer(output: str, question: Question, label: Label) -> str | None:
    rest_of_the_line = f".{{0,{_LONGEST_ANSWER}}}"
    lines = re.findall(f"(?={re.escape(label.before)}({rest_of_the_line}))", output)
    if not label.before.strip():  # then only what comes after tells the answer's line from the others
        lines = [line for line in lines if label.after in line]
    if not label.takes_the_earliest:
        lines.reverse()
    del lines[_MOST_LABELS:]
    if question.goal == "value":
        values = (_VALUE.match(line.lstrip(SEPARATORS)) for line in lines)
        return next((value[0] for value in values if value), None)

    texts = [line.partition(label.after)[0] if label.after else line for line in lines]
    answers = [_without_other_columns(_without_trailing_junk(text, question), question) for text in texts]
    if not label.has_words:  # a label such as ` - ` can be a part of the answer too
        right = [answer for answer in answers if question.right.is_written_as(answer)]
        as_long = [answer for answer in answers if _size(answer) == _size(str(question.right))]
        answers = right + as_long + answers
    # The label may be a prompt, which is printed again with no answer after it.
    whole = [answer for answer in answers if has_all_operands(answer, question)]
    partial = [answer for answer in answers if re.fullmatch(_stretch(question, " "), answer)]
    return next(iter(whole + partial), None)


def last_likely_answer(output: str, question: Question) -> Span | None:
    if question.goal == "value":
        spans = [found.span() for found in re.finditer(f"-?{UNSIGNED}", output)]
        return spans[-1] if spans else None
    echo = "".join(question.words)
    whole, partial = [], []
    for found in re.finditer(_stretch(question, SEPARATORS), output):
        text = tidied(found[0])
        if echo in text.replace(" ", ""):
            continue
        is_a_line = _is_a_whole_line(found.span(), output)
        if is_a_line and question.right.is_written_as(text):
            return found.span()
        if has_all_operands(text, question):
            whole.append(found.span())
        elif is_a_line and any(each in text for each in question.operands):
            partial.append(found.span())
    spans = whole or partial
    return spans[-1] if spans else None


def _is_a_whole_line(span: Span, output: str) -> bool:
    start, end = span
    return output[start - 1 : start] == "\n" and output[end : end + 1] in ("\n", "")


def _without_trailing_junk(text: str, question: Question) -> str:
    """A string of C that lacks its NUL runs on into whatever follows it in memory."""
    start = re.match(_stretch(question, SPACING), text)
    if start and _size(start[0]) >= _size(str(question.right)):
        return start[0]
    return text


def _without_other_columns(text: str, question: Question) -> str:
    """In a table of steps, the output stands beside the token in hand and the stack."""
    if question.goal != "value" and not question.right.is_written_as(tidied(text)):
        for cell in _BETWEEN_COLUMNS.split(text):
            if has_all_operands(cell, question):
                return tidied(cell)
    return tidied(text)


def _stretch(question: Question, separators: str) -> str:
    characters = set("".join(question.words) + "()" + separators)
    return f"[{re.escape(''.join(sorted(characters)))}]+"


def has_all_operands(text: str, question: Question) -> bool:
    return all(operand in text for operand in question.operands)


def is_a_lone_operand(text: str, question: Question) -> bool:
    """That is the value that a program finds if it reads only a part of the formula."""
    return question.goal == "value" and number_in(text) in map(number_in, question.operands)


def _size(text: str) -> int:
    return sum(char not in SEPARATORS for char in text)


def tidied(text: str) -> str:
    spaced = "".join(" " if char in SEPARATORS else char for char in text)
    return " ".join(spaced.split())[:_LONGEST_ANSWER]
