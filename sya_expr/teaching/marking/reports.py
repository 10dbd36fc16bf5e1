"""The marks as text for a student, as JSON, and as the results file of Gradescope."""

import textwrap
from typing import Any

from sya_expr.formulas.conversion import convert
from sya_expr.formulas.formula import Formula
from sya_expr.formulas.grammar import DEFAULT
from sya_expr.teaching.marking.findings import FAILED, PASSED, RIGHT, UNUSABLE, Finding, Marks, TopicResult
from sya_expr.visible import escape, labelled, show

_WIDTH = 64  # of a sentence beside its label


def step_command(formula: Formula, grammar_path: str) -> str:
    words = ["sya-expr step --formula", show(formula.text, quoted=True)]
    if formula.notation != "infix":
        words += ["--from", formula.notation]
    is_the_default_goal = formula.notation == "infix" and formula.goal == "postfix"
    if formula.goal is not None and not is_the_default_goal:
        words += ["--to", formula.goal]
    if formula.parser != "yard":
        words += ["--parser", formula.parser]
    if formula.grammar.levels != DEFAULT.levels:
        words += ["--grammar", show(grammar_path, quoted=True)]
    if formula.grammar.division != "exact":
        words += ["--division", formula.grammar.division]
    for name, value in formula.values.items():
        words += ["--let", f"{name}={value}"]
    return " ".join(words)


def format_as_text(io_format: dict[str, str]) -> str:
    rows = {name: _wrapped(words) for name, words in io_format.items()}
    return _section("How the program is marked", labelled(rows))


def as_text(marks: Marks, grammar_path: str) -> str:
    """All but the format, which is told before the topics are run."""
    summary = textwrap.fill(escape(marks.summary), 79, break_on_hyphens=False)
    findings = [_finding_as_text(finding, grammar_path) for finding in marks.findings]
    if not marks.topics or marks.verdict == UNUSABLE:
        return "\n\n".join([summary, *findings])
    width = max(len(topic.name) for topic in marks.topics)
    rows = [f"{topic.status:<7}  {topic.name:<{width}}  {_outcome(topic)}" for topic in marks.topics]
    return "\n\n".join([_section("Topics", rows), *findings, summary])


def _outcome(topic: TopicResult) -> str:
    if not topic.asked:
        return topic.note
    score = f"{topic.right} of {topic.asked} right {topic.note}".rstrip()
    return f"{score}: {', '.join(topic.codes)}" if topic.codes else score


def _finding_as_text(finding: Finding, grammar_path: str) -> str:
    rows = {"formula": [escape(finding.input)]}
    if finding.formula.notation != "infix":  # or the prefix `-20` would read as a negative number
        rows["in infix"] = [convert(finding.formula, "infix")]
    rows["expected"] = [finding.expected]
    rows["got"] = [escape(finding.got) or "no answer"]
    if finding.meaning:
        rows["that means"] = [finding.meaning]
    if finding.divergence:
        rows["where"] = _wrapped(finding.divergence.text)
    if finding.advice:
        rows["in the code"] = _wrapped(finding.advice)
    rows["the steps"] = [step_command(finding.formula, grammar_path)]
    return _section(finding.code, [*_wrapped(finding.message, 77), *labelled(rows)])


def _wrapped(sentence: str, width: int = _WIDTH) -> list[str]:
    return textwrap.wrap(escape(sentence), width, break_on_hyphens=False)


def _section(title: str, lines: list[str]) -> str:
    return "\n  ".join([title, *lines])


def as_data(marks: Marks, grammar_path: str) -> dict[str, Any]:
    return {
        "verdict": marks.verdict,
        "summary": marks.summary,
        "habits": marks.io_format,
        "mistakes": [_finding_as_data(finding, grammar_path) for finding in marks.findings],
        "topics": [_topic_as_data(topic) for topic in marks.topics],
    }


def _finding_as_data(finding: Finding, grammar_path: str) -> dict[str, Any]:
    divergence = finding.divergence
    return {
        "code": finding.code,
        "message": finding.message,
        "input": finding.input,
        "expected": finding.expected,
        "got": finding.got,
        "meaning": finding.meaning,
        "move": {"number": divergence.number, "text": divergence.text} if divergence else None,
        "advice": finding.advice,
        "command": step_command(finding.formula, grammar_path),
    }


def _topic_as_data(topic: TopicResult) -> dict[str, Any]:
    return {
        "name": topic.name,
        "status": topic.status,
        "right": topic.right,
        "asked": topic.asked,
        "codes": list(topic.codes),
    }


def for_gradescope(marks: Marks, grammar_path: str) -> dict[str, Any]:
    """A topic that is skipped is no fault and gets its point, so that all programs have the same total."""
    if not marks.topics:
        return {"tests": [_test("answer", marks.verdict == RIGHT, as_text(marks, grammar_path))]}
    tests = []
    for topic in marks.topics:
        parts = [escape(marks.summary) if marks.verdict == UNUSABLE else _outcome(topic)]
        parts += [_finding_as_text(each, grammar_path) for each in marks.findings if each.code in topic.codes]
        tests.append(_test(topic.name, topic.status != FAILED, "\n\n".join(parts)))
    return {"tests": tests}


def _test(name: str, has_passed: bool, output: str) -> dict[str, Any]:
    return {
        "name": name,
        "score": int(has_passed),
        "max_score": 1,
        "status": PASSED if has_passed else FAILED,
        "output": output,
        "output_format": "text",
    }
