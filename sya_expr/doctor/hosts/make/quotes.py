"""Finds the references that may open a quote for the shell, as `$(BEGIN)` does after `BEGIN = sh -c '`."""

import re
from collections import defaultdict

from sya_expr.doctor.hosts.make.references import references_in
from sya_expr.doctor.hosts.make.statements import Assignment, Statement
from sya_expr.doctor.shell.rough_scan import is_left_open

_NAME = re.compile(r"[^\s$(){},:=]+")


def variables_that_open(statements: list[Statement]) -> set[str]:
    """Those whose value opens a quote, and those that are made from them."""
    openers = set()
    users = defaultdict(set)
    for statement in statements:
        if not isinstance(statement, Assignment):
            continue
        if _leaves_a_quote_open(statement.text.text):
            openers.add(statement.name)
        for reference in references_in(statement.text.text):
            for name in _NAME.findall(reference.body):
                users[name].add(statement.name)

    pending = list(openers)
    while pending:
        new_openers = users[pending.pop()] - openers
        openers |= new_openers
        pending += new_openers
    return openers


def may_open_a_quote(text: str, openers: set[str]) -> bool:
    """A function may give any of its arguments, or the value of any name among them."""
    for reference in references_in(text):
        names_an_opener = not openers.isdisjoint(_NAME.findall(reference.body))
        if names_an_opener or _leaves_a_quote_open(reference.body):
            return True
    return False


def _leaves_a_quote_open(text: str) -> bool:
    has_lone_backquote = text.count("`") % 2 == 1
    return is_left_open(text) or has_lone_backquote or text.rstrip().endswith("<<")
