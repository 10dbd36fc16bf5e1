"""Why the yard and the machine do what they do, in plain words.

A reason names operators, in backquotes, and never holds an operand, so it is safe in any format.
"""

from sya_expr.lexer import CLOSE, OPEN, Token
from sya_expr.visible import count

# Each rule of the yard: what it does to the stack and the output, and why. `new` is the token in
# hand, and `old` the one that was on top of the stack.
RULES = {
    "end-of-options": ("drop", "a first `--` only ends the options"),
    "operand": ("output", "operands go straight out"),
    "operator-as-operand": ("output", "an operand is due, so `{new}` is just a string"),
    "quote": ("drop", "an operand is due, so `{new}` quotes the next token"),
    "quoted": ("output", "a quoted token is a string, whatever it spells"),
    "open": ("push", "`(` waits for its `)`"),
    "keyword": ("push", "`{new}` waits for {operands}"),
    "push-first": ("push", "`{new}` waits for its right side"),
    "push-shielded": ("push", "`(` shields the stack from `{new}`"),
    "push-tighter": ("push", "`{new}` binds tighter than `{old}`"),
    "push-equal": ("push", "`{old}` and `{new}` bind equally: right first"),
    "marker": ("mark", "a {truth} left side can skip the right"),
    "pop-tighter": ("pop", "`{old}` binds tighter than `{new}`"),
    "pop-equal": ("pop", "`{old}` and `{new}` bind equally: left first"),
    "pop-for-close": ("pop", "`)` ends the right side of `{old}`"),
    "pop-for-stray": ("pop", "this is no operator, so the right side of `{old}` has ended"),
    "pop-keyword": ("pop", "`{old}` has all its operands"),
    "pop-at-end": ("pop", "at the end, pop what is left"),
    "close": ("discard", "`)` meets its `(`: both go"),
    "fault": ("error", ""),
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


def rule_of(move: str, token: Token | None, top: Token | None) -> str:
    """Tells apart the cases that the yard need not. `top` was on top of the stack before the move."""
    if move == "pop-for-close" and token and token.kind != CLOSE:
        return "pop-for-stray"
    if move not in ("push", "pop"):
        return move
    if not (token and top):
        return "push-first"
    if top.kind == OPEN:
        return "push-shielded"
    return move + ("-equal" if token.operator.precedence == top.operator.precedence else "-tighter")


def for_rule(rule: str, token: Token | None, top: Token | None) -> str:
    operands = count(token.operator.arity, "operand") if token and rule == "keyword" else ""
    truth = _truth(token) if token and rule == "marker" else ""
    return RULES[rule][1].format(new=token, old=top, operands=operands, truth=truth)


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
