"""The moves that a student chooses from."""

from sya_expr.tracing.record import Record

CHOICES = {
    "output": "send the next token to the output",
    "load": "put the next token on the stack of operands",
    "push": "push the next token on the stack",
    "pop": "pop the top of the stack to the output",
    "apply": "pop an operator's operands, and push what it makes of them",
    "discard": "discard a pair of parentheses",
    "mark": "mark a short circuit in the output",
    "drop": "drop the next token",
    "call": "call a function",
    "read": "take the next token, with no output",
    "build": "send the operator that is held to the output",
    "return": "return from the newest call",
    "error": "stop with an error",
}
_MOVES_OF_CALLS = {"call", "output", "read", "build", "return"}
_BASIC_MOVES = {
    "descent": _MOVES_OF_CALLS,
    "pratt": _MOVES_OF_CALLS,
    "two-stack": {"load", "push", "apply"},
    "polish": {"push", "apply"},
}


def choices_for(records: list[Record]) -> list[str]:
    """The basic moves, and any other that these runs make."""
    made = {step.action for record in records for step in record.steps}
    made |= _BASIC_MOVES.get(records[0].method, {"output", "push", "pop"})
    return [action for action in CHOICES if action in made]
