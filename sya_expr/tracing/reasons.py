"""Why the yard and the machine do what they do, in plain words.

A reason names operators, in backquotes, and never holds an operand, so it is safe in any format.
"""

from sya_expr.lexer import CLOSE, OPEN, Token
from sya_expr.visible import count

# What each of the yard's moves does to the stack and the output.
ACTIONS = {
    "end-of-options": "drop",
    "operand": "output",
    "operator-as-operand": "output",
    "quote": "drop",
    "quoted": "output",
    "open": "push",
    "keyword": "push",
    "push": "push",
    "mark": "mark",
    "pop-for-operator": "pop",
    "pop-for-close": "pop",
    "pop-keyword": "pop",
    "pop-at-end": "pop",
    "close": "discard",
    "fault": "error",
}

_FAULTS = {
    "missing-operand": "the input ends where an operand is due",
    "close-for-operand": "`)` stands where an operand is due",
    "operator-for-operand": "an operand is due, and in this dialect an operator cannot be one",
    "extra-argument": "an operator or the end is due here",
    "unclosed": "the input ends with a `(` still open",
    "unclosed-before": "an operator or `)` is due here",
    "no-expression": "there is nothing to read",
}


def for_fault(kind: str, token: Token | None) -> str | None:
    """The reason for a syntax error. None for a fault of the machine."""
    if kind == "extra-argument" and token and token.kind == CLOSE:
        return "there is no `(` for this `)` to close"
    return _FAULTS.get(kind)


def for_move(move: str, token: Token | None, top: Token | None) -> str:
    """`top` is what was on top of the stack before the move."""
    new, old = f"`{token}`", f"`{top}`"
    match move:
        case "operand":
            return "operands go straight out"
        case "operator-as-operand":
            return f"an operand is due, so {new} is just a string"
        case "quote":
            return f"an operand is due, so {new} quotes the next token"
        case "quoted":
            return "a quoted token is a string, whatever it spells"
        case "open":
            return "`(` waits for its `)`"
        case "keyword" if token:
            return f"{new} waits for {count(token.operator.arity, 'operand')}"
        case "push" if top is None:
            return f"{new} waits for its right side"
        case "push" if top and top.kind == OPEN:
            return f"`(` shields the stack from {new}"
        case "push" if token and top and token.operator.precedence == top.operator.precedence:
            return f"{old} and {new} bind equally: right first"  # only after the lesson's exercise
        case "push":
            return f"{new} binds tighter than {old}"
        case "mark" if token:
            return f"a {_truth(token)} left side can skip the right"
        case "pop-for-operator" if token and top and top.operator.precedence > token.operator.precedence:
            return f"{old} binds tighter than {new}"
        case "pop-for-operator":
            return f"{old} and {new} bind equally: left first"
        case "pop-for-close" if token and token.kind == CLOSE:
            return f"`)` ends the right side of {old}"
        case "pop-for-close":
            return f"this is no operator, so the right side of {old} has ended"
        case "pop-keyword":
            return f"{old} has all its operands"
        case "pop-at-end":
            return "at the end, pop what is left"
        case "close":
            return "`)` meets its `(`: both go"
        case "end-of-options":
            return "a first `--` only ends the options"
    raise ValueError(move)


def for_instruction(action: str, token: Token) -> str:
    match action:
        case "push":
            return "an operand starts as a string"
        case "apply":
            return f"`{token.operator.usage}`: {token.operator.meaning}"
        case "test":
            return f"the left side is not {_truth(token)}, so `{token}` needs the right"
        case "jump":
            return f"the left side is {_truth(token)}, so `{token}` skips the right"
        case "skip":
            return "skipped by the short circuit"
        case "settle":
            return f"the left side alone decides `{token}`"
    raise ValueError(action)


def _truth(token: Token) -> str:
    return "true" if token.operator.settled_by else "false"
