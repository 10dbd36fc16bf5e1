"""Learns a program's label: the text that its outputs for two probes share around their answers."""

import os

from sya_expr.teaching.marking.programs.output import SEPARATORS, Label, Span, answer_in, labelled_answer
from sya_expr.teaching.marking.programs.probes import Probe

_LONGEST_LABEL = 40
_BLANK = SEPARATORS + "\n"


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
