"""What an exercise asks for, its answers, and the moves to choose from, apart from how it is laid out."""

from sya_expr.formulas.formula import Formula
from sya_expr.formulas.spelling import plain
from sya_expr.formulas.writing import NOTATIONS
from sya_expr.lexer import OPERAND, PREFIX
from sya_expr.tracing.record import Record
from sya_expr.tracing.views import labels
from sya_expr.visible import listed

_KINDS = {
    "left": "from the left",
    "right": "from the right",
    "none": "do not chain",
    "prefix": "before their operand",
    "postfix": "after their operand",
    "keyword": "before their operands",
}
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


def title(record: Record) -> str:
    if record.method in ("yard", "all", "reversal"):
        return "Shunting-yard exercises"
    return f"{labels.of_parser(record)}: exercises"


def instructions(records: list[Record]) -> str:
    names = dict.fromkeys(name for record in records for name in answers(record))
    wanted = listed([name if name == "RPN" else name.lower() for name in names], "and")
    task = f"Fill in a row for each move, with the stack's top on the right. Then give the {wanted}."
    task = " ".join([task, *_givens(records[0].formula)])
    if records[0].method == "reversal":
        return f"Read from the right, with ( and ) exchanged and each grouping turned round. {task}"
    if records[0].is_read_backwards:
        return f"Read from the right. {task}"
    return task


def _givens(formula: Formula | None) -> list[str]:
    """What a student needs to reach the key's value."""
    sentences = []
    if formula and formula.values:
        settings = ", ".join(f"`{name} = {value}`" for name, value in formula.values.items())
        sentences.append(f"Let {settings}.")
    if formula and formula.grammar.division == "integer":
        sentences.append("Division truncates toward zero.")
    return sentences


def answers(record: Record) -> dict[str, str]:
    """By the name that the sheet gives each."""
    formula = record.formula
    if not formula:
        return {"RPN": " ".join(map(labels.of_token, record.rpn)), "Value": labels.result_parts(record)[1]}
    texts = {}
    has_value = record.value is not None and not record.error
    for notation in _notations_asked_for(formula, has_value):
        if notation == "value":
            _, texts["Value"] = labels.result_parts(record)
        else:
            row = NOTATIONS[notation]
            texts[row.title] = row.write(record.trees[0], formula.grammar).replace("\n", "; ")
    return texts


def _notations_asked_for(formula: Formula, has_value: bool) -> list[str]:
    """What the table of moves leads to, and then the goal if that is something else."""
    table_leads_to = "value" if formula.computes_as_it_reads and has_value else formula.written_goal
    goal = formula.goal or ("value" if has_value else table_leads_to)
    return [table_leads_to] if goal == table_leads_to else [table_leads_to, goal]


def precedence(records: list[Record]) -> list[tuple[str, str]]:
    """The levels that the exercises use, loosest first. Empty if no infix is read or written."""
    formula = records[0].formula
    if formula and "infix" not in (formula.notation, *_notations_asked_for(formula, has_value=True)):
        return []
    operators = (token for record in records for token in record.rpn if token.kind != OPERAND)
    used = {(token.kind == PREFIX, plain(token)) for token in operators}  # a sign has a level of its own
    return [
        (" ".join(level.spellings), _KINDS[level.kind])
        for level in labels.levels_of(records[0])
        if any((level.kind == "prefix", spelling) in used for spelling in level.spellings)
    ]


def choices_for(records: list[Record]) -> list[str]:
    """The basic moves, and any other that these runs make."""
    made = {step.action for record in records for step in record.steps}
    made |= _BASIC_MOVES.get(records[0].method, {"output", "push", "pop"})
    return [action for action in CHOICES if action in made]
