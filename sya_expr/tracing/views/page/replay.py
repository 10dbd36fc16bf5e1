"""A record as the data that the page's scripts replay. They parse nothing, and only draw this."""

from sya_expr.formulas import ebnf
from sya_expr.formulas.conversion import in_each_notation
from sya_expr.formulas.recursion import Frame
from sya_expr.formulas.spelling import polish_words
from sya_expr.lexer import MARKER, OPERATOR, POSTFIX, PREFIX, Token
from sya_expr.tracing.formulas import in_reading_order, operands_after, stacks_in_step
from sya_expr.tracing.patterns import study
from sya_expr.tracing.record import Instruction, Record, Step
from sya_expr.tracing.terms import TERM
from sya_expr.tracing.views import graphs, labels, markdown, tables
from sya_expr.tracing.views.page import listings
from sya_expr.tracing.views.page.cases import case_of_instruction, cases_of
from sya_expr.tracing.views.page.folding import folds_of
from sya_expr.tree import walk
from sya_expr.visible import escape, show

Data = dict[str, object]

_FIRST_ANSWERS = ("postfix", "prefix", "value")  # a course asks for these most


def replay_data(record: Record) -> Data:
    *outputs, stack = tables.tracks(record, None)
    cases = cases_of(record)
    parser_listing = listings.trimmed(listings.of_parser(record), cases)
    instructions = list(record.instructions) if record.computes_as_it_reads else record.replayed
    machine_cases = [case_of_instruction(done) for done in instructions]
    machine_listing = listings.trimmed(listings.MACHINE, machine_cases)
    return {
        "command": labels.of_command(record).strip(),
        "args": _words(record),
        "parser": " · ".join(filter(None, [labels.of_parser(record), labels.of_dialect(record)])),
        "grammar": labels.of_grammar(record),
        "answers": _answers(record),
        # The yard.
        "tokens": _tokens(record),
        "input": [_name_of(token) for token in in_reading_order(record)],
        "stackName": stack.name.title(),
        "outputName": outputs[0].name.title() if outputs else "",
        "hasOutputTrack": bool(outputs) and record.method != "two-stack",
        "steps": [
            _step(step, record) | {"lights": lights}
            for step, lights in zip(record.steps, listings.lights(parser_listing, cases), strict=True)
        ],
        "listing": [line.text for line in parser_listing],
        "table": _table(record),
        # What only some parsers have.
        "productions": _productions(record),
        "folds": _folds(record),
        "powers": _powers(record),
        "beside": _beside(record),
        # The machine.
        "tapeName": "Backwards" if record.is_read_backwards else "RPN",
        "rpn": [_on_the_tape(token) for token in record.output],
        "instructions": [
            _instruction(done, record) | {"lights": lights}
            for done, lights in zip(
                instructions, listings.lights(machine_listing, machine_cases), strict=True
            )
        ],
        "machineFrames": len(record.replayed),
        "machineListing": [line.text for line in machine_listing],
        # The tree and the result.
        "tree": graphs.svg(record, captioned=False),
        "treeFile": graphs.svg(record),
        "parents": _parents(record),
        "result": labels.of_result(record),
        "resultNotes": labels.of_place(record) or _greatest_depths(record),
        "failed": record.error is not None,
    }


def _words(record: Record) -> list[str]:
    """For the heading. In postfix and prefix, a token cannot be read without its mark."""
    if record.method == "polish":
        return [show(word, 200) for word in polish_words(record.tokens)]
    return [show(arg, 200) for arg in record.args]


def _answers(record: Record) -> list[Data]:
    """The formula in each notation. What there is to `copy` may differ from what is `shown`."""
    if not (record.formula and record.is_parsed):
        return []
    answers: dict[str, Data] = {}
    for name, text in in_each_notation(record.trees[0], record.formula).items():
        answers[name] = {"shown": escape(text.replace("\n", "; ")), "copy": text}
    if record.error:
        answers["value"] = {"shown": "none: " + escape(record.error.summary).replace("`", "")}
    elif record.value is not None:
        answers["value"] = {"shown": labels.result_parts(record)[1], "copy": str(record.value)}
    in_order = dict.fromkeys([*_FIRST_ANSWERS, *answers])
    return [{"name": name} | answers[name] for name in in_order if name in answers]


def _name_of(token: Token, depth: int = 0) -> str:
    """The name of a token on the page. A marker, a call and a term have names of their own."""
    if isinstance(token, Frame):
        return f"call {depth} {token.text}"
    if token.kind == TERM:
        return f"term {token.index}"
    return f"{token.index}?" if token.kind == MARKER else str(token.index)


def _tokens(record: Record) -> dict[str, Data]:
    """All that ever stands on a track."""
    markers = [token for token in record.output if token.kind == MARKER]
    tokens = {_name_of(token): token for token in in_reading_order(record) + markers}
    for step in record.steps:
        tokens |= {_name_of(token, depth): token for depth, token in enumerate(step.stack)}
        tokens |= {_name_of(term): term for term in operands_after(step, record)}

    data: dict[str, Data] = {}
    for name, token in tokens.items():
        data[name] = {"label": labels.of_token(token, 30), "kind": token.kind}
        if record.method == "pratt" and (power := _power_of(token)):
            data[name]["power"] = power
    return data


def _on_the_tape(token: Token) -> Data:
    return {
        "name": _name_of(token),
        "index": token.index,
        "label": labels.of_token(token, 40),
        "kind": token.kind,
    }


def _power_of(token: Token) -> int | None:
    """An operator that a syntax error kept from the output has no role, and so no power."""
    has_a_role = token.kind in (OPERATOR, PREFIX, POSTFIX) and hasattr(token, "operator")
    return token.operator.precedence if has_a_role else None


def _step(step: Step, record: Record) -> Data:
    culprit = step.culprit.index if step.culprit else None
    if record.formula and record.error and step.action == "error":
        culprit = record.error.index
    stack = tables.tracks(record, step)[-1].tokens
    operands = operands_after(step, record) if record.method == "two-stack" else []
    return {
        "rule": step.rule,
        "action": step.action,
        "reason": step.reason,
        "inHand": step.token.index if step.token else None,
        "culprit": culprit,
        "faulty": [] if culprit is None else _names_at_fault(step, culprit),
        "taken": step.taken,
        "stack": [_name_of(token, depth) for depth, token in enumerate(stack)],
        "outputSize": step.output_size,
        "operands": [_name_of(term) for term in operands],
        "executed": record.executed_by(step),
    }


def _names_at_fault(step: Step, culprit: int) -> list[str]:
    """The token's own name, or that of the call that holds it."""
    for depth, call in enumerate(step.stack):
        if isinstance(call, Frame) and call.holds and call.holds.index == culprit:
            return [_name_of(call, depth)]
    return [str(culprit)]


def _table(record: Record) -> Data:
    moves = tables.of_steps(record)
    return {
        "head": moves.head,
        "rows": [move.plain_cells for move in moves.rows],
        "columnOfCalls": moves.head.index("Calls") if record.method in ("descent", "pratt") else None,
        "text": tables.as_text(moves),
        "markdown": markdown.numbered_moves(moves) + "\n",
    }


def _productions(record: Record) -> Data | None:
    """Descent's grammar, and for each step the name of the rule that starts, runs or returns."""
    if not record.formula or record.method != "descent":
        return None
    running = []
    stack_before: list[Token] = []
    for step in record.steps:
        calls = stack_before if step.action == "return" else step.stack
        running.append(calls[-1] if calls else None)
        stack_before = step.stack
    return {
        "rules": list(ebnf.productions(record.formula.grammar).items()),
        "key": ebnf.KEY,
        "running": [call.name if isinstance(call, Frame) else None for call in running],
    }


def _folds(record: Record) -> list[Data] | None:
    if record.method != "descent":
        return None
    return [{"isSkipped": fold.is_skipped, "depths": fold.depths} for fold in folds_of(record)]


def _powers(record: Record) -> Data | None:
    """Pratt's table, and for each step the power of the operator in hand."""
    if not record.formula or record.method != "pratt":
        return None
    return {
        "head": [name.capitalize() for name in tables.BINDING_POWERS],
        "rows": tables.binding_powers(record.formula.grammar),
        "inHand": [
            _power_of(record.tokens[step.token.index]) if step.token else None for step in record.steps
        ],
    }


def _beside(record: Record) -> list[list[list[str]]] | None:
    """For each step, the stacks of the three parsers."""
    if not record.others:
        return None
    return [[list(map(labels.of_token, stack)) for stack in stacks] for stacks in stacks_in_step(record)]


def _instruction(done: Instruction, record: Record) -> Data:
    notes = [labels.of_conversion(*conversion) for conversion in done.conversions]
    data: Data = {
        "action": done.action,
        "stack": labels.of_values(done, 40),
        "notes": notes if record.is_parsed else [labels.DETOUR],
        "reason": done.reason,
    }
    if done.search:
        data["match"] = _match(*done.search, record)
    return data


def _match(subject: str, pattern: str, record: Record) -> Data:
    found = study(subject, pattern, record.context)
    parts = []
    for part in found.parts:
        taken = show(found.subject[slice(*part.span)], 80, quoted=True) if part.span else ""
        parts.append(["  " * part.depth + escape(part.text), part.meaning, taken])
    return {
        "title": f"{show(found.subject, 200)} : {show(found.pattern, 600)}",
        "parts": parts,
        "verdict": labels.of_match(found),
        "failed": found.end is None,
    }


def _parents(record: Record) -> dict[str, str]:
    """By the names of their tokens."""
    nodes = [node for root in record.trees for node, _, _ in walk(root)]
    return {_name_of(child.token): _name_of(node.token) for node in nodes for child in node.children}


def _greatest_depths(record: Record) -> list[str]:
    if not (record.formula and record.is_parsed):
        return []
    return [f"greatest depth: {labels.of_greatest_depths(record)}"]
