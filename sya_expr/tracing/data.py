"""A record as plain data, for JSON. docs/tracing.md lists the fields, and they are public."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from sya_expr.formulas import PARSERS
from sya_expr.formulas.conversion import in_each_notation
from sya_expr.lexer import MARKER, Token
from sya_expr.tracing.formulas import greatest_depths, operands_after, side_by_side
from sya_expr.tracing.patterns import study
from sya_expr.tracing.record import Instruction, Record, Step
from sya_expr.tree import Node, walk

if TYPE_CHECKING:
    from sya_expr.values import Value

VERSION = 1

Data = dict[str, Any]


def as_data(record: Record) -> Data:
    return _Writer(record).whole()


class _Writer:
    def __init__(self, record: Record) -> None:
        self.record = record
        self.text = record.context.locale.to_unicode
        self.args = [self.text(arg) for arg in record.args]

    def whole(self) -> Data:
        record = self.record
        trees = [self.tree(root) for root in record.trees]
        return {
            "version": VERSION,
            "dialect": None if record.formula else record.context.dialect.name,
            "args": self.args,
            "tokens": [self.token(token) for token in record.tokens],
            "steps": [self.step(step) for step in record.steps],
            "rpn": self.texts(record.rpn),
            "ast": trees[0] if record.is_parsed else None,
            "fragments": [] if record.is_parsed else trees,
            "evaluation": [self.instruction(done) for done in record.instructions],
            "matches": [self.match(*search) for search in record.searches],
            "result": self.result(),
        } | self.about_formula()

    def about_formula(self) -> Data:
        if not (formula := self.record.formula):
            return {}
        data: Data = {"formula": formula.text, "parser": formula.parser, "grammar": str(formula.grammar)}
        data["let"] = {name: str(value) for name, value in formula.values.items()}
        data |= {"from": formula.notation, "to": formula.goal, "division": formula.grammar.division}
        is_parsed = self.record.is_parsed
        data["notations"] = in_each_notation(self.record.trees[0], formula) if is_parsed else None
        data["depth"] = greatest_depths(self.record) if is_parsed else None
        if self.record.others:
            data["side_by_side"] = [
                {
                    "token": state.token.text,
                    **dict(zip(PARSERS, map(self.texts, state.stacks), strict=True)),
                }
                for state in side_by_side(self.record)
            ]
        return data

    def token(self, token: Token) -> Data:
        data = {"index": token.index, "text": self.args[token.index], "kind": token.kind}
        return data | {"column": token.column} if self.record.formula else data

    def texts(self, tokens: Iterable[Token]) -> list[str]:
        return [self.text(token.text) for token in tokens if token.kind != MARKER]

    def step(self, step: Step) -> Data:
        data = {
            "token": step.token and self.text(step.token.text),
            "action": step.action,
            "index": step.moved and step.moved.index,
            "stack": self.texts(step.stack),
            "output": self.texts(self.record.output[: step.output_size]),
            "reason": step.reason,
        }
        if self.record.computes_as_it_reads:
            data["operands"] = self.texts(operands_after(step, self.record))
        return data

    def value(self, value: Value | None) -> Data:
        if self.record.formula:
            return {"type": "number", "value": None if value is None else str(value)}
        return {"type": "string" if isinstance(value, str) else "integer", "value": self.text(str(value))}

    def instruction(self, done: Instruction) -> Data:
        stack = [self.value(value) for value in done.stack]
        for item, term in zip(stack, done.terms, strict=False):  # only a formula has terms
            item["text"] = self.text(term.text)
        return {
            "token": self.args[done.token.index],
            "action": done.action,
            "index": done.token.index,
            "stack": stack,
            "conversions": [
                {"from": self.value(before), "to": None if after is None else self.value(after)}
                for before, after in done.conversions
            ],
            "reason": done.reason,
        }

    def tree(self, root: Node) -> Data:
        path: list[Data] = []
        for node, depth, _ in walk(root):
            index = node.token.index
            value = self.record.values.get(index)
            data = {
                "text": self.args[index],
                "index": index,
                "value": None if value is None else self.text(str(value)),
                "skipped": index in self.record.skipped,
                "fails": self.record.fails(node.token),
                "children": [],
            }
            path[depth:] = [data]
            if depth:
                path[depth - 1]["children"].append(data)
        return path[0]

    def match(self, subject: str, pattern: str) -> Data:
        found = study(subject, pattern, self.record.context)
        parts = [
            {
                "text": self.text(part.text),
                "depth": part.depth,
                "meaning": part.meaning,
                "matched": self.text(subject[slice(*part.span)]) if part.span else None,
            }
            for part in found.parts
        ]
        return {
            "subject": self.text(subject),
            "pattern": self.text(pattern),
            "parts": parts,
            "matched": found.end is not None,
            "reach": found.reach,
            "expected": [self.text(text) for text in found.expected],
            "problem": found.problem,
        }

    def result(self) -> Data:
        if error := self.record.error:
            return {
                "value": None,
                "status": error.status,
                "error": self.text(error.message),
                "index": error.index,
            }
        return {"value": self.value(self.record.value)["value"], "status": self.record.status}
