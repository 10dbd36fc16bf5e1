"""The library. It counts in characters, orders text by code point, and never reads the locale."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, cast

from sya_expr import tree
from sya_expr.context import Context
from sya_expr.dialects import dialect_named
from sya_expr.errors import ExprError
from sya_expr.lexer import MARKER, Token, lex
from sya_expr.machine import run
from sya_expr.positions import parse
from sya_expr.text import UTF8

if TYPE_CHECKING:
    from sya_expr.formulas.formula import Formula
    from sya_expr.values import Value

__all__ = [
    "ExprError",
    "Node",
    "Result",
    "Token",
    "build_ast",
    "convert",
    "evaluate",
    "mark",
    "page",
    "to_rpn",
    "tokenize",
    "trace",
]


class Node(tree.Node):
    """A `token` and its `children`. `str` gives its S-expression, and Jupyter and rich draw it."""

    __slots__ = ()

    def __str__(self) -> str:
        from sya_expr.tracing.views.inline import s_expression

        return s_expression(self)

    def _repr_svg_(self) -> str | None:
        from sya_expr.tracing.views.inline import drawing

        return drawing(self)

    def __rich__(self) -> object:
        from sya_expr.tracing.views.terminal.dumps import bare_tree

        return bare_tree(self)


class Result:
    """A value. `text` is what the command prints, and `status` is 0 if it is true and 1 if not."""

    __slots__ = ("_value", "status", "text")

    def __init__(self, value: Value, status: int) -> None:
        self._value: Any = str(value) if isinstance(value, str) else value
        self.text = "" if value is None else str(value)
        self.status = status

    @property
    def value(self) -> Any:
        """An `int` that an operator computed, or text. Of a formula: a `Fraction`, a float or None."""
        if type(self._value).__name__ == "Decimal":  # by name, since the module is slow to import
            from sya_expr import bignum

            self._value = bignum.to_int(self.text)
        return self._value

    def __bool__(self) -> bool:
        return self.status == 0

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"Result(text={self.text!r}, status={self.status})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and (self.text, self.status) == (other.text, other.status)

    def __hash__(self) -> int:
        return hash((self.text, self.status))


def evaluate(
    args: Iterable[str] | None = None,
    *,
    dialect: str = "gnu",
    formula: str | None = None,
    from_: str = "infix",
    grammar: str | None = None,
    let: Mapping[str, object] | None = None,
    division: str = "exact",
) -> Result:
    """The value of the expression whose arguments are `args`, or of a `formula`. Raises ExprError."""
    context = Context(dialect_named(dialect), UTF8)
    if given := _formula_if_any(args, formula, from_=from_, grammar=grammar, let=let, division=division):
        number = given.value()
        return Result(cast("Value", number), int(not number))
    value = run(parse(_checked(args), context), context)
    return Result(value, int(context.is_false(value)))


def tokenize(
    args: Iterable[str] | None = None,
    *,
    dialect: str = "gnu",
    formula: str | None = None,
    from_: str = "infix",
    grammar: str | None = None,
) -> list[Token]:
    """The tokens, classified by their spelling alone."""
    if given := _formula_if_any(args, formula, from_=from_, grammar=grammar):
        return given.tokens()
    return list(lex(_checked(args), dialect_named(dialect)))


def to_rpn(
    args: Iterable[str] | None = None,
    *,
    dialect: str = "gnu",
    formula: str | None = None,
    from_: str = "infix",
    grammar: str | None = None,
) -> list[Token]:
    """The tokens in reverse Polish order. Evaluates nothing, so it raises only for a syntax error."""
    if given := _formula_if_any(args, formula, from_=from_, grammar=grammar):
        from sya_expr.tree import in_postorder

        return in_postorder(given.tree())
    context = Context(dialect_named(dialect), UTF8)
    return [token for token in parse(_checked(args), context) if token.kind != MARKER]


def build_ast(
    args: Iterable[str] | None = None,
    *,
    dialect: str = "gnu",
    formula: str | None = None,
    from_: str = "infix",
    grammar: str | None = None,
) -> Node:
    """The root of the syntax tree. Evaluates nothing, so it raises only for a syntax error."""
    rpn = to_rpn(args, dialect=dialect, formula=formula, from_=from_, grammar=grammar)
    return cast(Node, tree.grow(rpn, Node)[0])


def convert(
    formula: str,
    to: str,
    *,
    from_: str | None = None,
    grammar: str | None = None,
    let: Mapping[str, object] | None = None,
    division: str = "exact",
) -> str:
    """The formula in another notation. With no `from_`, it tells the formula's own. Raises ExprError."""
    from sya_expr.formulas import conversion, writing
    from sya_expr.formulas.detection import detect
    from sya_expr.formulas.formula import check_choice

    check_choice("notation", to, writing.GOALS)
    given = _formula(formula, from_=from_ or "infix", grammar=grammar, let=let, division=division)
    return conversion.convert(given if from_ else detect(given).formula, to)


def mark(
    formula: str,
    answer: str,
    to: str,
    *,
    from_: str = "infix",
    grammar: str | None = None,
    let: Mapping[str, object] | None = None,
    division: str = "exact",
) -> dict[str, Any]:
    """Whether a written answer is right, and which mistakes would give it, as data. Raises ExprError."""
    from sya_expr.formulas.formula import check_choice
    from sya_expr.teaching.marking import GOALS, reports
    from sya_expr.teaching.marking.written import mark_answer

    if not isinstance(answer, str):
        raise TypeError("the answer is text, such as 'ab+' or '3.5'")
    check_choice("notation", to, GOALS)
    given = _formula(formula, from_=from_, to=to, grammar=grammar, let=let, division=division)
    return reports.as_data(mark_answer(given, answer), grammar_path="FILE")


def trace(
    args: Iterable[str] | None = None,
    *,
    dialect: str = "gnu",
    formula: str | None = None,
    from_: str = "infix",
    to: str | None = None,
    grammar: str | None = None,
    let: Mapping[str, object] | None = None,
    division: str = "exact",
    parser: str = "yard",
) -> dict[str, Any]:
    """The record of a run as plain data. A fault of the expression is in it, and is not raised."""
    from sya_expr.tracing.data import as_data
    from sya_expr.tracing.formulas import record_formula
    from sya_expr.tracing.record import record_whole

    context = Context(dialect_named(dialect), UTF8)
    given = _formula_if_any(
        args, formula, from_=from_, to=to, grammar=grammar, let=let, division=division, parser=parser
    )
    return as_data(record_formula(given, context) if given else record_whole(_checked(args), context))


def page(record: Mapping[str, Any]) -> object:
    """What `trace` returned, as the stepping page: a notebook shows it, and `str` gives its HTML."""
    from sya_expr.tracing.formulas import record_formula
    from sya_expr.tracing.record import record_whole
    from sya_expr.tracing.views.inline import Page

    context = Context(dialect_named(record["dialect"] or "gnu"), UTF8)
    if "formula" not in record:
        return Page(record_whole(_checked(record["args"]), context))
    given = _formula(
        record["formula"],
        grammar=record["grammar"],
        let=record["let"],
        parser=record["parser"],
        # A record that was stored may lack these.
        from_=record.get("from", "infix"),
        to=record.get("to"),
        division=record.get("division", "exact"),
    )
    return Page(record_formula(given, context))


def _formula_if_any(args: object, text: str | None, **settings: Any) -> Formula | None:
    if (args is None) == (text is None):
        raise TypeError("give either a list of arguments or formula=")
    if text is not None:
        return _formula(text, **settings)
    defaults = {"from_": "infix", "division": "exact", "parser": "yard"}
    for name, value in settings.items():
        is_empty_let = name == "let" and not value
        if value != defaults.get(name) and not is_empty_let:
            raise TypeError(f"{name}= goes with formula=")
    return None


def _formula(
    text: str,
    *,
    from_: str,
    grammar: str | None,
    to: str | None = None,
    let: Mapping[str, object] | None = None,
    division: str = "exact",
    parser: str = "yard",
) -> Formula:
    from sya_expr.formulas import DIVISIONS
    from sya_expr.formulas.formula import Formula, check_choice
    from sya_expr.formulas.grammar import DEFAULT, read_grammar
    from sya_expr.formulas.operands import read_values

    if not isinstance(text, str) or not isinstance(grammar, str | None):
        raise TypeError("formula= and grammar= take text")
    check_choice("division", division, DIVISIONS)
    table = DEFAULT if grammar is None else read_grammar(grammar)
    return Formula(text, table.with_division(division), parser, read_values(let or {}), from_, to)


def _checked(args: Iterable[str] | None) -> list[str]:
    if isinstance(args, str | bytes):
        raise TypeError(
            "expected a list of arguments, such as ['1', '+', '2'], not one string; see also formula="
        )
    words = [] if args is None else list(args)
    for index, word in enumerate(words):
        if not isinstance(word, str):
            raise TypeError(f"argument {index} must be a str, not {type(word).__name__}")
    return words
