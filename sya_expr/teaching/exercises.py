"""Makes expressions to practise on, and worksheets of them."""

from collections.abc import Iterator
from random import Random

from sya_expr.context import Context
from sya_expr.errors import ExprError
from sya_expr.tracing.record import Record, record_whole
from sya_expr.views import labels, markdown

_WORDS = ["yard", "rail", "track", "wagon", "signal", "siding"]

CHOICES = {
    "output": "send the next token to the output",
    "push": "push the next token on the stack",
    "pop": "pop the top of the stack to the output",
    "discard": "discard a pair of parentheses",
    "mark": "mark a short circuit in the output",
    "drop": "drop the next token",
    "call": "call a function",
    "read": "take the next token, with no output",
    "build": "send the operator that is held to the output",
    "return": "return from the newest call",
    "error": "stop with a syntax error",
}


def _operand(rng: Random, level: int) -> list[str]:
    if level >= 4 and rng.random() < 0.3:
        word = rng.choice(_WORDS)
        return rng.choice([["length", word], ["index", word, rng.choice(word)]])
    return [str(rng.randint(1, 9))]


def _candidate(rng: Random, level: int) -> list[str]:
    terms = [_operand(rng, level) for _ in range(rng.randint(3, 4) if level == 1 else rng.randint(4, 5))]
    if level >= 3:
        first = rng.randrange(len(terms) - 1)
        terms[first].insert(0, "(")
        terms[first + 1].append(")")
    symbols = "+-*/" + {1: "<%", 5: "|&"}.get(level, "-")
    return [word for term in terms for word in (rng.choice(symbols), *term)][1:]


def _teaches(record: Record, level: int) -> bool:
    """Whether the run has a value, and uses the rule that its level adds."""
    rules = {step.rule for step in record.steps}
    ties, ranks = "pop-equal" in rules, bool(rules & {"push-tighter", "pop-tighter"})
    shows = [not ties, ties, "close" in rules, "keyword" in rules, bool(record.skipped)]
    return not record.error and ranks and shows[level - 1]


def exercises(level: int, seed: int, context: Context) -> Iterator[Record]:
    if level >= 4 and not (context.dialect.has_keywords if level == 4 else context.dialect.short_circuits):
        lacks = "keywords" if level == 4 else "short circuits"
        raise ExprError(
            "no-exercise", f"level {level} teaches {lacks}, which {context.dialect.name} does not have"
        )
    rng = Random(seed)
    seen = set()
    while True:
        args = tuple(_candidate(rng, level))
        if args not in seen and _teaches(record := record_whole(args, context), level):
            seen.add(args)
            yield record


def worksheet(records: list[Record], subtitle: str) -> tuple[str, str]:
    """The exercises and their answer key."""
    sheet = [
        "# Shunting-yard exercises",
        subtitle,
        "Fill in one row for each move. Then write the RPN and the value. The actions are:",
        "\n".join(f"- **{action}**: {CHOICES[action]}" for action in choices_for(records)),
    ]
    key = ["# Answer key", subtitle]
    for number, record in enumerate(records, 1):
        expression = markdown.code(labels.of_arguments(record))
        blanks = markdown.table([[" "] * 5] * record.steps.total)
        sheet += [f"## Exercise {number}", expression, blanks, "**RPN:**", "**Value:**"]
        rpn = f"**RPN:** {markdown.tokens(record.rpn)}"
        key += [f"## Answer {number}", expression, markdown.steps(record), rpn, markdown.result(record)]
    return "\n\n".join(sheet) + "\n", "\n\n".join(key) + "\n"


def choices_for(records: list[Record]) -> list[str]:
    """The basic moves, and any other that these runs make."""
    made = {step.action for record in records for step in record.steps}
    made |= {"output", "read", "build", "return"} if "call" in made else {"output", "push", "pop"}
    return [action for action in CHOICES if action in made]
