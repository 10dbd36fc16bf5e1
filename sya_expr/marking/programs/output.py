"""Finds a program's answer among its prompts, echoes and steps.

Most programs print a label before the answer. Two probes show what that is, since we know what to look for in
their outputs: the label is the text that both have just before the answer. For a program that has no label,
the answer is the last stretch of operands and operators that holds all the operands, or the last number.
"""

import os
import re
from dataclasses import dataclass

from sya_expr.marking.answers import Answer, Words
from sya_expr.marking.questions import Question

Span = tuple[int, int]

_ESCAPE_SEQUENCE = re.compile(r"\x1b(\[[0-?]*[ -/]*[@-~]|\([A-Z]|c)")
_JUNK = "\ufffd"  # stands for a NUL, a byte that is not UTF-8, or any other that does not print
_LIST_PUNCTUATION = "[]'\","
_SEPARATORS = " \t" + _LIST_PUNCTUATION + _JUNK
_SMALL_GAP = f"['\"]?,?[ {_JUNK}]{{0,2}}['\"]?"  # the columns of a table are further apart
_UNSIGNED = r"[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?(?:/[0-9]+)?"
_LONGEST_LABEL = 40
_LONGEST_ANSWER = 200


@dataclass(frozen=True)
class Place:
    before: str  # the label
    after: str = ""
    is_first: bool = False  # for a program that goes round again when its input has ended


def cleaned(output: str) -> str:
    """Without colours, and with one kind of line end."""
    text = re.sub(r"\r\n?", "\n", _ESCAPE_SEQUENCE.sub("", output))
    return "".join(char if char.isprintable() or char in "\n\t" else _JUNK for char in text)


def answer_in(output: str, question: Question, place: Place | None) -> str | None:
    if place and (labelled := _at_place(output, question, place)):
        return labelled
    span = last_likely_answer(output, question)
    if span is None:
        return None
    answer = _tidied(output[slice(*span)])
    if place and not question.right.is_written_as(answer):
        return None  # without its label, this is more likely a step or a part of an error message
    return answer


def _at_place(output: str, question: Question, place: Place) -> str | None:
    ending = f"(?={re.escape(place.after)})|$" if place.after else "$"
    texts = re.findall(f"{re.escape(place.before)}(.*?)(?:{ending})", output, re.MULTILINE)
    if not place.is_first:
        texts.reverse()
    if question.goal == "value":
        numbers = (re.match(f"-?{_UNSIGNED}", text.lstrip(_SEPARATORS)) for text in texts)
        return next((number[0][:_LONGEST_ANSWER] for number in numbers if number), None)
    answers = [_without_trailing_junk(text, question) for text in texts]
    # The label may be a prompt, which is printed again with no answer after it.
    whole = [answer for answer in answers if _has_all_operands(answer, question)]
    partial = [answer for answer in answers if _has_only_tokens(answer, question)]
    return next(iter(whole + partial), None)


def _without_trailing_junk(text: str, question: Question) -> str:
    """A string of C that lacks its NUL runs on into whatever follows it in memory."""
    start = re.match(_stretch(question, _SEPARATORS.replace(_JUNK, "")), text)
    if start and _size(start[0]) >= _size(str(question.right)):
        return _tidied(start[0])
    return _tidied(text)


def last_likely_answer(output: str, question: Question) -> Span | None:
    if question.goal == "value":
        spans = [found.span() for found in re.finditer(f"-?{_UNSIGNED}", output)]
        return spans[-1] if spans else None
    echo = "".join(token.text for token in question.tokens)
    whole, partial = [], []
    for found in re.finditer(_stretch(question, _SEPARATORS), output):
        text = _tidied(found[0])
        is_a_line = _starts_a_line(output, found.start()) and _starts_a_line(output, found.end() + 1)
        if not text or text.replace(" ", "") == echo:
            continue
        if _has_all_operands(text, question):
            whole.append(found.span())
        elif is_a_line and any(operand in text for operand in question.operands):
            partial.append(found.span())
    spans = whole or partial
    return spans[-1] if spans else None


def _starts_a_line(output: str, position: int) -> bool:
    return position == 0 or position > len(output) or output[position - 1] == "\n"


def spans_of(answer: Answer, output: str) -> list[Span]:
    """Where this very answer stands. It is one to a probe, so a value has no sign."""
    if isinstance(answer, Words):
        pattern = _SMALL_GAP.join(map(re.escape, answer.words))
        return [found.span() for found in re.finditer(pattern, output)]
    return [found.span() for found in re.finditer(_UNSIGNED, output) if answer.is_written_as(found[0])]


def stands_alone(span: Span, output: str, question: Question) -> bool:
    """Whether no operator or operand of the question goes on from it, as `+` does from `ab` in `ab+`."""
    if question.goal == "value":
        return True
    start, end = span
    neighbours = output[:start].rstrip(_SEPARATORS)[-1:], output[end:].lstrip(_SEPARATORS)[:1]
    return not any(token.text in neighbours for token in question.tokens)


def common_place(outputs: list[str], spans: list[Span], is_first: bool) -> Place | None:
    """What the outputs share around these spans, if that has a label."""
    befores = [output[:start][-_LONGEST_LABEL:] for output, (start, _) in zip(outputs, spans, strict=True)]
    afters = [output[end:].partition("\n")[0] for output, (_, end) in zip(outputs, spans, strict=True)]
    shared = _common_start([before[::-1] for before in befores])[::-1]
    if not shared.strip(_SEPARATORS + "\n"):
        return None
    start_of_its_line = shared.rstrip(_SEPARATORS + "\n").rfind("\n") + 1
    after = _common_start(afters)[:_LONGEST_LABEL]
    return Place(shared[start_of_its_line:], after if after.strip(_SEPARATORS) else "", is_first)


def _common_start(texts: list[str]) -> str:
    return os.path.commonprefix(texts)  # noqa: RUF071 (these are no paths)


def _stretch(question: Question, separators: str) -> str:
    """A pattern for text that has only the question's tokens, parentheses and `separators`."""
    characters = {char for token in question.tokens for char in token.text} | set("()" + separators)
    return f"[{re.escape(''.join(sorted(characters)))}]+"


def _has_only_tokens(text: str, question: Question) -> bool:
    return re.fullmatch(_stretch(question, " "), text) is not None


def _has_all_operands(text: str, question: Question) -> bool:
    return all(operand in text for operand in question.operands)


def _size(text: str) -> int:
    return sum(char not in _SEPARATORS for char in text)


def _tidied(text: str) -> str:
    spaced = "".join(" " if char in _SEPARATORS else char for char in text)
    return " ".join(spaced.split())[:_LONGEST_ANSWER]
