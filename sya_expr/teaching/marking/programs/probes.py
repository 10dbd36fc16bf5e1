"""A probe is a question that is put before we know where the program prints its answer.

We do know what to look for: the right answer, or failing that, the answer of a known mistake. The text that
the outputs of two probes share around their answers is then the program's label.
"""

import os
import re
from dataclasses import dataclass
from enum import IntEnum

from sya_expr.teaching.marking.answers import Answer, Words
from sya_expr.teaching.marking.programs.io_format import IOFormat
from sya_expr.teaching.marking.programs.output import (
    JUNK,
    SEPARATORS,
    UNSIGNED,
    Label,
    Span,
    answer_in,
    cleaned,
    has_all_operands,
    is_a_lone_operand,
    labelled_answer,
    last_likely_answer,
    tidied,
)
from sya_expr.teaching.marking.programs.program import Run
from sya_expr.teaching.marking.questions import Question
from sya_expr.teaching.marking.variants import single_mistakes

# Between two tokens: nothing, a space or two, or the `', '` of a list. A table's columns are further apart.
_SMALL_GAP = f"['\"]?,?[ {JUNK}]{{0,2}}['\"]?"
_WITHIN_AN_ANSWER = " '\","  # what may stand between two of its tokens
_LONGEST_LABEL = 40
_BLANK = SEPARATORS + "\n"


class Fit(IntEnum):
    """How well an output answers a probe. A faulty program has to be understood too."""

    NO_ANSWER = 0
    SOME_ANSWER = 1
    KNOWN_MISTAKE = 2
    RIGHT = 3


@dataclass(frozen=True)
class Probe:
    io_format: IOFormat  # how it was asked
    question: Question
    run: Run
    output: str
    fit: Fit
    spans: list[Span]  # each place in the output where an answer of that fit stands

    @property
    def answers(self) -> list[str]:
        return [tidied(self.output[start:end]) for start, end in self.spans]

    def stands_alone(self, span: Span) -> bool:
        return _stands_alone(span, self.output, self.question)


def examined(io_format: IOFormat, question: Question, run: Run) -> Probe:
    output = cleaned(run.output, question)
    fit, spans = _best_fit(output, question)
    return Probe(io_format, question, run, output, fit, spans)


def _best_fit(output: str, question: Question) -> tuple[Fit, list[Span]]:
    if spans := _spans_of(question.right, output):
        return Fit.RIGHT, spans
    variants = single_mistakes(question.formula.notation, question.goal)
    spans = []
    for mistaken in {question.answer_of(variant) for variant in variants}:
        for span in _spans_of(mistaken, output):
            if _could_be_an_answer(span, output, question) and _stands_alone(span, output, question):
                spans.append(span)
    if spans:
        return Fit.KNOWN_MISTAKE, sorted(spans)
    last = last_likely_answer(output, question)
    if last and _could_be_an_answer(last, output, question):
        return Fit.SOME_ANSWER, [last]
    return Fit.NO_ANSWER, []


def _spans_of(answer: Answer, output: str) -> list[Span]:
    if isinstance(answer, Words):
        pattern = _SMALL_GAP.join(map(re.escape, answer.words))
        return [found.span() for found in re.finditer(pattern, output)]
    # Before a number that should be positive, a dash belongs to the label, as in `Result:-39`.
    sign = "-" if str(answer).startswith("-") else ""
    return [found.span() for found in re.finditer(sign + UNSIGNED, output) if answer.is_written_as(found[0])]


def _could_be_an_answer(span: Span, output: str, question: Question) -> bool:
    text = output[slice(*span)]
    if question.goal == "value":
        return not is_a_lone_operand(text.lstrip("-"), question)
    return has_all_operands(text, question)


def _stands_alone(span: Span, output: str, question: Question) -> bool:
    """Whether no token of the question goes on from it, as `+` does from `ab` in `ab+`."""
    if question.goal == "value":
        return True
    start, end = span
    before = output[:start].rstrip(_WITHIN_AN_ANSWER)[-1:]
    after = output[end:].lstrip(_WITHIN_AN_ANSWER)[:1]
    return before not in question.words and after not in question.words


def ways_to_find_the_answer(probes: list[Probe]) -> list[Label | None]:
    """Those that lead back to the answer of each probe, the best first. None is to go without a label."""
    if not all(probe.spans for probe in probes):
        return [None]
    latest = _shared_label(probes, [probe.spans[-1] for probe in probes], takes_the_earliest=False)
    earliest = _shared_label(probes, [probe.spans[0] for probe in probes], takes_the_earliest=True)
    # A loop that misses the end of its input goes round until it is stopped, and may spoil its answer.
    goes_round_again = all(probe.run.has_flooded for probe in probes)
    labels = [earliest, latest] if goes_round_again else [latest, earliest]

    trusted = [label for label in labels if not _may_be_chance(label)]
    doubtful = [label for label in labels if _may_be_chance(label)]
    ways = [*trusted, None, *doubtful]
    return [way for way in ways if all(leads_to_the_answer(way, probe) for probe in probes)]


def _may_be_chance(label: Label) -> bool:
    """With no word and nothing on the answer's own line, it may be only the end of a table's last row."""
    on_its_line = label.before.rpartition("\n")[2] + label.after
    return not label.has_words and not on_its_line.strip()


def leads_to_the_answer(label: Label | None, probe: Probe) -> bool:
    if label is None:
        return answer_in(probe.output, probe.question, None) in probe.answers
    return labelled_answer(probe.output, probe.question, label) in probe.answers


def _shared_label(probes: list[Probe], spans: list[Span], takes_the_earliest: bool) -> Label:
    befores, afters = [], []
    for probe, (start, end) in zip(probes, spans, strict=True):
        befores.append(probe.output[:start][-_LONGEST_LABEL:])
        afters.append(probe.output[end:].partition("\n")[0][:_LONGEST_LABEL])
    before, after = _common_end(befores), _common_start(afters)
    if before.strip(_BLANK):
        start_of_its_last_line = before.rstrip(_BLANK).rfind("\n") + 1
        before = before[start_of_its_last_line:]
    else:
        before = "\n"
    return Label(before, after if after.strip(_BLANK) else "", takes_the_earliest)


def _common_start(texts: list[str]) -> str:
    return os.path.commonprefix(texts)  # noqa: RUF071 (these are no paths)


def _common_end(texts: list[str]) -> str:
    return _common_start([text[::-1] for text in texts])[::-1]
