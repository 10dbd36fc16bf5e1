"""Why the yard and the machine do what they do, in plain words.

A reason puts operators in backquotes. It holds no operand of `expr`, and those of a formula are only names
and numbers, so it is safe in any format.
"""

from sya_expr.formulas import PARTNERS
from sya_expr.lexer import CLOSE, COMMA, OPEN, Token
from sya_expr.visible import count

# Each rule of the yard: what it does to the stack and the output, and why. `new` is the token in
# hand, and `old` the one that was on top of the stack.
RULES = {
    "end-of-options": ("drop", "a first `--` only ends the options"),
    "option": ("drop", "a first `-e` is an option"),
    "operand": ("output", "operands go straight out"),
    "operator-as-operand": ("output", "an operand is due, so `{new}` is just a string"),
    "quote": ("drop", "an operand is due, so `{new}` quotes the next token"),
    "quoted": ("output", "a quoted token is a string, whatever it spells"),
    "open": ("push", "`{new}` waits for its `{partner}`"),
    "prefix": ("push", "an operand is due, so `{new}` is a prefix: it pops nothing"),
    "postfix": ("output", "`{new}` follows its operand, so it need not wait"),
    "function": ("push", "`{new}` waits for its arguments"),
    "comma": ("drop", "the comma ends one argument"),
    "pop-function": ("pop", "`{old}` has all its arguments"),
    "keyword": ("push", "`{new}` waits for {operands}"),
    "push-first": ("push", "`{new}` waits for its right side"),
    "push-shielded": ("push", "`{old}` shields the stack from `{new}`"),
    "push-tighter": ("push", "`{new}` binds tighter than `{old}`"),
    "push-equal": ("push", "`{old}` and `{new}` bind equally: right first"),
    "marker": ("mark", "a {truth} left side can skip the right"),
    "pop-tighter": ("pop", "`{old}` binds tighter than `{new}`"),
    "pop-equal": ("pop", "`{old}` and `{new}` bind equally: left first"),
    "pop-for-close": ("pop", "`{new}` ends the right side of `{old}`"),
    "pop-for-stray": ("pop", "this is no operator, so the right side of `{old}` has ended"),
    "pop-keyword": ("pop", "`{old}` has all its operands"),
    "pop-at-end": ("pop", "at the end, pop what is left"),
    "close": ("discard", "`{new}` meets its `{old}`: both go"),
    "fault": ("error", ""),
    # Recursive descent and Pratt parsing. `frame` is the newest call, and `old` the one that was.
    "call-rule": ("call", "{caller} needs one `{frame}`"),
    "return-rule": ("return", "`{name}` has no more to take"),
    "call-power": ("call", "`{frame}` takes only operators with a binding power above {power}"),
    "return-power": ("return", "{next} no binding power above {old_power}, so `{name}` is done"),
    "read-operand": ("output", "an operand is a tree by itself"),
    "read-at-level": ("read", "`{new}` belongs to the rule `{frame}`"),
    "read-tighter": ("read", "`{new}` has binding power {precedence}, which is above {power}{grouping}"),
    "read-prefix": ("read", "an operand is due, so `{new}` is a prefix"),
    "read-function": ("read", "`{new}` is held until its arguments are read"),
    "read-open": ("read", "after `{new}`, start again from the loosest level"),
    "read-comma": ("read", "another argument follows the comma"),
    "read-close": ("read", "`{new}` ends what is in the brackets"),
    "build-prefix": ("build", "the prefix `{new}` has its operand"),
    "build": ("build", "`{new}` has all its operands"),
    # Postfix and prefix.
    "push-operand": ("push", "an operand is pushed"),
    "combine": ("apply", "`{new}` pops {operands}"),
}

# Where another way to run the yard words a rule differently.
_REWORDED = {
    "two-stack": {
        "operand": "operands go on their own stack",
        "pop-at-end": "at the end, apply what is left",
    },
    "reversal": {
        "push-equal": "`{old}` and `{new}` bind equally, and the grouping is turned round: right first",
        "pop-equal": "`{old}` and `{new}` bind equally, and the grouping is turned round: left first",
        "prefix": "read backwards, `{new}` comes before its operand, so it waits",
        "postfix": "read backwards, `{new}` follows its operand, so it need not wait",
    },
}

_FAULTS = {
    "missing-operand": "the input ends where an operand is due",
    "close-for-operand": "`)` stands where an operand is due",
    "operator-for-operand": "an operand is due, and in this dialect an operator cannot be one",
    "extra-argument": "an operator or the end is due here",
    "unclosed": "the input ends with a `(` still open",
    "unclosed-before": "an operator or `)` is due here",
    "illegal-option": "in this dialect, a first argument that starts with `-` is an option",
    "no-expression": "there is nothing to read",
}


def action_of(rule: str) -> str:
    action, _ = RULES[rule]
    return action


def for_fault(kind: str, token: Token | None) -> str | None:
    """The reason for a syntax error. None for a fault of the machine."""
    if kind == "extra-argument" and token and token.kind == CLOSE:
        return "there is no `(` for this `)` to close"
    return _FAULTS.get(kind)


def spelled(token: Token | None) -> str:
    """A sign is marked, as textbooks mark the unary one."""
    if not token:
        return ""
    row = getattr(token, "operator", None)
    if not getattr(row, "needs_mark", False):
        return token.text
    from sya_expr.formulas.spelling import marked  # late, since a call of expr has no signs

    return marked(token.text, token)


def rule_of(move: str, token: Token | None, top: Token | None) -> str:
    """Tells apart the cases that the yard need not. `top` was on top of the stack before the move."""
    if move == "pop-for-close" and token and token.kind not in (CLOSE, COMMA):
        return "pop-for-stray"
    if move not in ("push", "pop"):
        return move
    if not (token and top):
        return "push-first"
    if top.kind == OPEN:
        return "push-shielded"
    return move + ("-equal" if token.operator.precedence == top.operator.precedence else "-tighter")


def for_rule(rule: str, token: Token | None, top: Token | None, method: str = "yard") -> str:
    operands = count(token.operator.arity, "operand") if token and rule == "keyword" else ""
    partner = PARTNERS.get(token.text) if token else ""
    truth = _truth(token) if token and rule == "marker" else ""
    sentence = _REWORDED.get(method, {}).get(rule, RULES[rule][1])
    return sentence.format(
        new=token if rule == "prefix" else spelled(token),
        old=spelled(top),
        operands=operands,
        truth=truth,
        partner=partner,
    )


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
