"""What POSIX says a match gives, by trying every way to match. For short inputs only.

It shares our parser and our anchors, and none of the search. It settles who is right when a peer
disagrees with us: the longest match wins, then each part from the left is as long as it can be.
"""

from sya_expr.bre.compiler import Program
from sya_expr.bre.nodes import Anchor, BackReference, Group, Literal, OneOf
from sya_expr.bre.parser import parse
from sya_expr.context import Context
from sya_expr.dialects import GNU
from tools import peers


class _Search:
    """A way to match is (end, captures, rank). Of those that differ only in rank, the best is kept."""

    def __init__(self, subject, program, wanted):
        self.subject, self.program, self.wanted = subject, program, wanted

    def ways(self, node, start, captures):
        rest = self.subject[start:]
        if isinstance(node, Literal | OneOf):
            fits = rest and (rest[0] == node.char if isinstance(node, Literal) else node.members[rest[0]])
            return [(start + 1, captures, ())] if fits else []
        if isinstance(node, Anchor):
            return (
                [(start, captures, ())] if self.program.anchor_holds(node.symbol, self.subject, start) else []
            )
        if isinstance(node, BackReference):
            text = dict(captures).get(node.number)
            return [(start + len(text), captures, ())] if text is not None and rest.startswith(text) else []
        found = (
            self.group(node, start, captures)
            if isinstance(node, Group)
            else self.repeat(node, start, captures)
        )
        return _best(found)

    def extend(self, ways, node):
        return [
            (end, captures, (*rank, (end, inner)), end == start)
            for start, before, rank in ways
            for end, captures, inner in self.ways(node, start, before)
        ]

    def group(self, group, start, before):
        for number, branch in enumerate(group.branches):
            ways = [(start, before, (-number,))]
            for node in branch:
                ways = _best(way[:3] for way in self.extend(ways, node))
            for end, captures, rank in ways:
                new = {group.number: self.subject[start:end]} if group.number in self.wanted else {}
                yield end, tuple(sorted((dict(captures) | new).items())), rank

    def repeat(self, repeat, start, before):
        ways, rounds = [(start, before, ())], 0
        while ways:
            if rounds >= repeat.least:
                # Stopping ranks below a round that reads something, and above a needless empty one.
                yield from (
                    (end, captures, (*rank, (end if rounds else -1, (1,)))) for end, captures, rank in ways
                )
            if rounds == repeat.most:
                return
            rounds += 1
            longer = self.extend(ways, repeat.body)
            if rounds > repeat.least:
                yield from (
                    (end, captures, (*rank[:-1], (end, ()))) for end, captures, rank, idle in longer if idle
                )
            ways = _best(way[:3] for way in longer if rounds <= repeat.least or not way[3])


def _best(ways):
    ranks = {}
    for end, captures, rank in ways:
        ranks[end, captures] = max(rank, ranks.get((end, captures), rank))
    return [(*key, rank) for key, rank in ranks.items()]


def answers(subject, pattern, context):
    """POSIX's value of `subject : pattern`, and the values of all the matches as long as that one."""
    parsed = parse(pattern, context.dialect, context.pattern_alphabet)
    found = _Search(
        subject, Program(parsed, context.dialect, context.pattern_alphabet), {1} | parsed.referenced
    ).ways(parsed.root, 0, ())
    ways = sorted(found or [(0, (), ())], key=lambda way: (way[0], way[2]), reverse=True)
    longest = [way for way in ways if way[0] == ways[0][0]]
    counts = not parsed.group_count or (found and context.dialect.unused_group_gives_length)
    values = [dict(captures).get(1, str(end) if counts else "") for end, captures, _ in longest]
    return values[0], set(values)


PEER_IS_WRONG = ("the peer hangs or crashes", "the peer breaks POSIX")


def verdict(args, locale_name, ours, theirs, dialect=GNU):
    """Whose fault it is that two answers to `SUBJECT : PATTERN` differ."""
    locale = Context(dialect, peers.LOCALES[locale_name]).alphabet
    if ours[2] > 1 or (theirs and theirs[2] > 1):
        return "the errors differ"
    subject, _, pattern = (locale.decode(peers.raw(arg)) for arg in args)
    best, possible = answers(subject, pattern, Context(dialect, locale))
    if locale.decode(ours[0][:-1]) not in possible:
        return "we break POSIX"
    if theirs is None or theirs[2] < 0:
        return PEER_IS_WRONG[0]
    return "the peer is right" if locale.decode(theirs[0][:-1]) == best else PEER_IS_WRONG[1]
