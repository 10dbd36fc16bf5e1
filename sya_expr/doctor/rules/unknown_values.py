"""Notes on values that are not known: what would go wrong if they were empty, split, or no integers."""

from collections.abc import Iterator

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.edits import all_or_none, changes_in_quotes, double_quote, with_default
from sya_expr.doctor.calls.queries import ARITHMETIC, COMPARISONS, KEYWORDS, forms, tests_for_integer
from sya_expr.doctor.findings import NOTE, Code, Finding, Suggestion, name_of, suggest
from sya_expr.doctor.hosts.source_map import NO_FIX, Fix
from sya_expr.doctor.rules.awk import with_fractions
from sya_expr.doctor.rules.expansions import EMPTY_VARIABLE, WORD_SPLIT
from sya_expr.doctor.rules.numbers import NOT_INTEGER
from sya_expr.doctor.rules.ordering import TEXT_COMPARISON, ways_to_order
from sya_expr.doctor.shell.fields import Field
from sya_expr.doctor.shell.syntax import Arithmetic, Expansion, Hole, Length, Substitution, Variable

UNKNOWN = Code(
    "unknown",
    "A note: a value cannot be known without running something",
    'expr "X$(date)" : X',
    advice="Give a sample value with `--var`",
)


_ORDERINGS = ("<", "<=", ">", ">=")
_SYNTAX_ERRORS = {
    "no-expression",
    "missing-operand",
    "close-for-operand",
    "extra-argument",
    "unclosed-before",
}


def unknown_values(call: Call) -> Iterator[Finding]:
    if not call.starts:
        return
    for field in call.fields:
        part = _unknown_part(field)
        if isinstance(part, Variable | Length | Hole) and not call.is_vague:
            continue  # `risks` has more to say of a variable
        if part:
            what = "the output of a command" if isinstance(part, Substitution) else "a value"
            message = f"this is {what} that cannot be known without running the line"
            yield Finding(UNKNOWN, NOTE, message, part.span)
        elif not field.known or call.globs.get(field, []) is None:
            yield Finding(UNKNOWN, NOTE, "what this word expands to is not worked out", field.word.span)


def risks(call: Call) -> Iterator[Finding]:
    if call.known or call.is_vague or tests_for_integer(call):
        return
    numbers = _unknown_operands(call, *ARITHMETIC)
    texts = _unknown_operands(call, ":", "|", "&", *KEYWORDS, *COMPARISONS)
    unquoted_texts = [field for field in texts if field.may_split]

    yield from _may_be_empty(call, numbers, unquoted_texts)
    if numbers:
        consequence = "is a fraction, or has a unit or a carriage return, expr fails"
        yield _note(NOT_INTEGER, numbers, consequence, with_fractions(call, keeps_whole_quotients=True))
    yield from _may_split(call, numbers, unquoted_texts)
    yield from _may_be_misordered(call)


def _may_be_empty(call: Call, numbers: list[Field], unquoted_texts: list[Field]) -> Iterator[Finding]:
    numbers = [field for field in numbers if _can_be_empty(call, field)]
    texts = [field for field in unquoted_texts if _can_be_empty(call, field)]
    if not numbers and not texts:
        return
    fixes = [with_default(call, field.word) for field in numbers]
    fixes += [_in_quotes(call, field) for field in texts]
    if call.is_tested and call.assigned_to:
        fixes = []  # from a default of 0, `while i=$(expr $i - 1)` would never end
    suggestions = suggest(all_or_none(fixes), "with a default" if numbers else "with quotes")
    errors: set[str] = set()
    for field in numbers + texts:
        errors |= _SYNTAX_ERRORS if field.may_split else {"not-integer"}
    note = _note(EMPTY_VARIABLE, numbers + texts, "is empty, an operand is missing", suggestions)
    yield note._replace(errors=frozenset(errors))


def _may_split(call: Call, numbers: list[Field], unquoted_texts: list[Field]) -> Iterator[Finding]:
    splits = call.shell != "zsh" or any(field.runs_command for field in call.fields)
    outputs = [field for field in numbers if field.may_split and field.runs_command]
    if splits and (unquoted_texts or outputs):
        # Quotes would not make a number of several words.
        fix = all_or_none([_in_quotes(call, field) for field in unquoted_texts])
        consequence = "holds a space or several lines, the shell splits it into several arguments"
        yield _note(WORD_SPLIT, unquoted_texts + outputs, consequence, suggest(fix, "with quotes"))


def _may_be_misordered(call: Call) -> Iterator[Finding]:
    fields = _unknown_operands(call, *_ORDERINGS)
    if not fields:
        return
    if _is_ordered_against_version(call):
        consequence = "has a part with more or fewer digits, comparing it as text can go wrong"
    else:
        consequence = "is a version or a fraction, it is compared as text, which puts 10.1 before 9.1"
    token, operands = next(
        each for each in forms(call, *_ORDERINGS) if any(side.field in fields for side in each[1])
    )
    yield _note(TEXT_COMPARISON, fields, consequence, ways_to_order(call, token.index, operands))


def _in_quotes(call: Call, field: Field) -> Fix:
    if any(map(changes_in_quotes, field.expansions)):
        return NO_FIX
    return double_quote(call, field.expansions)


def _note(code: Code, fields: list[Field], consequence: str, suggestions: tuple[Suggestion, ...]) -> Finding:
    parts = [part for field in fields if (part := _unknown_part(field))]
    names = list(dict.fromkeys(map(name_of, parts)))
    first = parts[0]
    how = "put a sample in its place"
    if isinstance(first, Variable):
        how = f"--var {first.name}=VALUE tries one"
    message = f"if {' or '.join(names[:3])} {consequence}"
    advice = f"sya-expr audit shows the real value; {how}"
    return Finding(code, NOTE, message, first.span, advice, suggestions=suggestions)


def _operands(call: Call, *symbols: str) -> list[Field]:
    return [each.field for _, operands in forms(call, *symbols) for each in operands if each.field]


def _unknown_operands(call: Call, *symbols: str) -> list[Field]:
    """Without those that are sure to be integers."""
    proven = {
        field for field, argument in zip(call.fields, call.proven_arguments, strict=True) if argument.range
    }
    unknown = [field for field in _operands(call, *symbols) if _unknown_part(field) and field not in proven]
    return [field for field in unknown if not all(map(_is_always_an_integer, field.expansions))]


def _is_always_an_integer(part: Expansion) -> bool:
    if isinstance(part, Variable):
        return part.name in ("?", "#", "$", "RANDOM")
    return isinstance(part, Arithmetic | Length)


def _unknown_part(field: Field) -> Expansion | None:
    for atom in field.atoms:
        if not atom.known and isinstance(atom.part, Expansion):
            return atom.part
    return None


def _can_be_empty(call: Call, field: Field) -> bool:
    variables = [part for part in field.expansions if isinstance(part, Variable)]
    if not field.is_blank or any(part.operator in (":-", ":=", ":?") for part in variables):
        return False
    value = call.site.evaluator.value_of(field.word, call.site.state) if call.site else None
    return value is None or "" in value.texts


def _is_ordered_against_version(call: Call) -> bool:
    return any(field.known and "." in field.text for field in _operands(call, *_ORDERINGS))
