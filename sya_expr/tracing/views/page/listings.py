"""Each algorithm as pseudo-code, and which of its lines a move goes through.

A line names the cases in which it is lit. `cases.py` gives the case of each move. Mostly that is its rule
in `tracing/reasons.py`, or for the machine its action.
"""

from typing import NamedTuple

from sya_expr.tracing.record import Record


class Line(NamedTuple):
    text: str
    runs: str = ""  # the cases that carry it out
    yes: str = ""  # for a test: the cases in which it holds,
    no: str = ""  # and those in which it does not
    # A run with none of these cases leaves the line out, so that a simple formula has a short listing.
    only_for: str = ""

    def light_for(self, case: str) -> str | None:
        for light, cases in ("runs", self.runs), ("yes", self.yes), ("no", self.no):
            if case in cases.split():
                return light
        return None


Listing = list[Line]


def _only_for(cases: str, *lines: Line) -> Listing:
    return [line._replace(only_for=cases) for line in lines]


def _if(test: str, action: str, cases: str) -> Listing:
    """A test, and the line below it that runs when it holds."""
    return [Line(test, yes=cases), Line(action, runs=cases)]


def _rare_if(test: str, action: str, cases: str) -> Listing:
    return _only_for(cases, *_if(test, action, cases))


# The shunting yard, and the other ways to run it.

_OPERANDS = "operand operator-as-operand quoted"
_POPS = "pop-tighter pop-equal"
_PUSHES = "push-first push-shielded push-tighter push-equal"


def _yard(for_an_operand: str, for_the_top: str, for_a_postfix: str) -> Listing:
    return [
        Line("for each token:"),
        *_if("  if it is an operand:", f"    {for_an_operand}", _OPERANDS),
        *_rare_if("  if it is a prefix operator:", "    push it", "prefix"),
        *_rare_if("  if it is a function:", "    push it", "function"),
        *_rare_if("  if it is a keyword:", "    push it", "keyword"),
        *_rare_if("  if it only quotes, or is an option:", "    drop it", "quote option end-of-options"),
        Line("  if it is an operator:", yes=f"{_POPS} {_PUSHES} postfix marker"),
        Line("    while the top goes first:", yes=_POPS, no=f"{_PUSHES} postfix"),
        Line(f"      {for_the_top}", runs=_POPS),
        *_rare_if("    if it is a postfix operator:", f"      {for_a_postfix}, and skip the push", "postfix"),
        Line("    push the operator", runs=_PUSHES),
        *_rare_if("    if it is | or &:", "      mark the output", "marker"),
        *_if('  if it is "(":', "    push it", "open"),
        *_only_for(
            "pop-for-comma comma",
            Line("  if it is a comma:", yes="pop-for-comma comma"),
            Line('    while the top is not "(":', yes="pop-for-comma", no="comma"),
            Line(f"      {for_the_top}", runs="pop-for-comma"),
            Line("    drop the comma", runs="comma"),
        ),
        Line('  if it is ")":', yes="pop-for-close close pop-function"),
        Line('    while the top is not "(":', yes="pop-for-close", no="close"),
        Line(f"      {for_the_top}", runs="pop-for-close"),
        Line("    discard both brackets", runs="close"),
        *_rare_if("    if the top is a function:", f"      {for_the_top}", "pop-function"),
        *_rare_if("  if a keyword has all its operands:", f"    {for_the_top}", "pop-keyword"),
        *_only_for(
            "pop-for-stray",
            Line("  if it cannot stand here:", yes="pop-for-stray"),
            Line('    while the top is not "(":', yes="pop-for-stray"),
            Line(f"      {for_the_top}", runs="pop-for-stray"),
            Line("    stop with an error"),
        ),
        Line("while the stack is not empty:", yes="pop-at-end"),
        Line(f"  {for_the_top}", runs="pop-at-end"),
    ]


_GOES_FIRST = [
    Line(""),
    Line("an operator on top goes first"),
    Line("  if it binds tighter,", yes="pop-tighter", no="pop-equal push-equal push-tighter"),
    Line("  or equally, and groups left", yes="pop-equal", no="push-equal push-tighter"),
]
_TO_THE_OUTPUT = _yard("output it", "pop the top to the output", "output it")
YARD = [*_TO_THE_OUTPUT, *_GOES_FIRST]
REVERSAL = [
    Line("reverse the tokens"),
    Line('exchange "(" and ")"'),
    Line("exchange left and right grouping"),
    *_only_for("postfix", Line("a prefix or function is now a postfix")),
    *_only_for("prefix", Line("a postfix is now a prefix")),
    *_TO_THE_OUTPUT,
    Line("reverse the output"),
    *_GOES_FIRST,
]
TWO_STACKS = [
    *_yard("load it on the operands", "pop the top and apply it", "apply it"),
    *_GOES_FIRST,
    Line(""),
    Line("to apply an operator:"),
    Line("  pop its operands, load the result"),
]


# Recursive descent and Pratt parsing.


def _operand(prefix_test: str, for_a_prefix: str, from_the_start: str) -> Listing:
    return [
        Line("  if a number or name is next:", yes="read-operand"),
        Line("    take it and output it", runs="read-operand"),
        *_only_for(
            "read-prefix",
            Line(f"  if {prefix_test} is next:", yes="read-prefix"),
            Line("    take it", runs="read-prefix"),
            Line(f"    {for_a_prefix}", runs="call-after-prefix"),
            Line("    output the prefix", runs="build-prefix"),
        ),
        Line('  if "(" is next:', yes="read-open"),
        Line("    take it", runs="read-open"),
        Line(f"    {from_the_start}", runs="call-in-brackets"),
        Line('    take the ")"', runs="read-close"),
        *_only_for(
            "read-function",
            Line("  if a function is next:", yes="read-function"),
            Line('    take its name and its "("', runs="read-function read-open-of-function"),
            Line("    for each argument:"),
            Line(f"      {from_the_start}", runs="call-for-argument"),
            Line("      take the comma, if any", runs="read-comma"),
            Line('    take the ")"', runs="read-close-of-function"),
            Line("    output the function", runs="build-function"),
        ),
    ]


_RIGHT_SIDES = "call-for-right-side call-grouping-right"


def _right_side(if_grouping_right: str, otherwise: str) -> Listing:
    return [
        *_only_for(
            "build-postfix",
            Line("    if it is a postfix operator:", yes="build-postfix", no=_RIGHT_SIDES),
            Line("      output it, and loop again", runs="build-postfix"),
        ),
        Line("    if it groups from the right:", yes="call-grouping-right", no="call-for-right-side"),
        Line(f"      {if_grouping_right}", runs="call-grouping-right"),
        Line("    else:"),
        Line(f"      {otherwise}", runs="call-for-right-side"),
        Line("    output the operator", runs="build"),
    ]


DESCENT = [
    Line("rule(level):", runs="call-first"),
    *_only_for(
        "read-prefix-of-level",
        Line("  if a prefix of this level is next:", yes="read-prefix-of-level"),
        Line("    take it", runs="read-prefix-of-level"),
        Line("    call this rule again", runs="call-after-prefix-of-level"),
        Line("    output the prefix", runs="build-prefix-of-level"),
        Line("    return", runs="return-after-prefix"),
    ),
    Line("  call the next tighter rule", runs="call-tighter"),
    Line("  while this level's operator is next:", yes="read-at-level", no="return-rule"),
    Line("    take it", runs="read-at-level"),
    *_right_side("call this rule again", "call the next tighter rule"),
    Line("  return", runs="return-rule"),
    Line(""),
    Line("operand, the tightest rule:"),
    *_operand("a looser prefix", "call the rule of its level", "call the loosest rule"),
    Line("  return", runs="return-operand"),
]
PRATT = [
    Line("parse(power):", runs="call-first"),
    Line("  read an operand, as below"),
    Line("  while next operator's power > power:", yes="read-tighter", no="return-power"),
    Line("    take it", runs="read-tighter"),
    *_right_side("parse(its power - 1)", "parse(its power)"),
    Line("  return", runs="return-power"),
    Line(""),
    Line("to read an operand:"),
    *_operand("a prefix operator", "parse(its power)", "parse(0)"),
]


# Postfix, prefix, and the machine that runs RPN.


def _polish(side: str) -> Listing:
    return [
        Line(f"for each token, from the {side}:"),
        *_if("  if it is an operand:", "    push it", "push-operand"),
        Line("  if it is an operator:", yes="combine"),
        Line("    pop its operands", runs="combine"),
        Line("    push what it makes of them", runs="combine"),
        Line("the one item left is the answer"),
    ]


MACHINE = [
    Line("for each token of the RPN:"),
    *_rare_if("  if a short circuit skips it:", "    pass over it", "skip"),
    *_if("  if it is an operand:", "    push it", "push bad-operand"),
    *_only_for(
        "test jump",
        Line("  if it is the mark of | or &:", yes="test jump"),
        Line("    if the left side decides:", yes="jump", no="test"),
        Line("      skip the right side", runs="jump"),
    ),
    *_rare_if("  if its right side was skipped:", "    keep what the left side decides", "settle"),
    Line("  if it is an operator:", yes="apply error"),
    Line("    pop its operands", runs="apply error"),
    Line("    push its result", runs="apply"),
    Line("the one value left is the answer"),
]

_BY_METHOD = {"descent": DESCENT, "pratt": PRATT, "two-stack": TWO_STACKS, "reversal": REVERSAL}


def of_parser(record: Record) -> Listing:
    if record.method == "polish":
        return _polish("right" if record.is_read_backwards else "left")
    return _BY_METHOD.get(record.method, YARD)


def trimmed(listing: Listing, cases: list[str]) -> Listing:
    """Without the rare lines that a run with these cases has no use for."""
    return [line for line in listing if not line.only_for or set(line.only_for.split()) & set(cases)]


def lights(listing: Listing, cases: list[str]) -> list[dict[int, str]]:
    """For each case, by the number of each line that it goes through: "runs", "yes" or "no"."""
    by_case = {case: _lights_for(listing, case) for case in set(cases)}
    return [by_case[case] for case in cases]


def _lights_for(listing: Listing, case: str) -> dict[int, str]:
    return {number: light for number, line in enumerate(listing) if (light := line.light_for(case))}
