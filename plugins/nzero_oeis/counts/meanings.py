"""The meaning of a parsed name.

A phrase's meaning is written in a small part of Python's syntax, and is worked out here without
`eval`. Numbers, lists and functions are computed at once. What depends on the cells or on n stays
an expression, and becomes part of the spec.
"""

import ast
import operator
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any

from nzero.language import Expr, call
from nzero_oeis.counts import cells
from nzero_oeis.counts.draft import Draft, Unfit
from nzero_oeis.counts.grammar import Choice, Pattern, Slot, grammar
from nzero_oeis.counts.parser import Tree

MAX_STEPS = 300_000  # of one reading

Names = Mapping[str, Any]

_ARITHMETIC: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.FloorDiv: operator.floordiv,
    ast.Pow: operator.pow,
    ast.Mod: lambda a, b: call("Mod", a, b) if cells.is_symbolic(a, b) else a % b,
}
_COMPARISONS = {
    ast.Eq: "Eq",
    ast.NotEq: "Ne",
    ast.Lt: "Lt",
    ast.LtE: "Le",
    ast.Gt: "Gt",
    ast.GtE: "Ge",
}


class Interpreter:
    def __init__(self, draft: Draft) -> None:
        self.known: dict[str, Any] = {**cells.FUNCTIONS, **draft.functions()}
        self.steps = 0

    def meaning(self, filling: Any) -> Any:
        """The value of what fills a slot. Slots are worked out first, from left to right."""
        if not isinstance(filling, Tree):
            return list(map(self.meaning, filling)) if isinstance(filling, tuple) else filling
        names = dict.fromkeys(_slot_names(filling.phrase.pattern))
        names |= {name: self.meaning(inner) for name, inner in filling.slots}
        try:
            value = None
            for statement in _statements(filling.meaning):
                value = self.value(statement.value, names)
                if isinstance(statement, ast.Assign):
                    names |= _bound(statement.targets[0], value)
        except (Unfit, TypeError, LookupError, ValueError, ZeroDivisionError) as error:
            # Such as the diagonal of a block that is not square, or n where a number is needed.
            raise Unfit(filling.start, filling.end) from error
        return value

    def value(self, node: ast.expr, names: Names) -> Any:
        self.steps += 1
        if self.steps > MAX_STEPS:
            raise Unfit
        match node:
            case ast.Constant(value):
                return value
            case ast.Name(name):
                return names[name] if name in names else self.shared(name)
            case ast.Call(function, args, keywords):
                named = {str(k.arg): self.value(k.value, names) for k in keywords}
                return self.value(function, names)(*self.each(args, names), **named)
            case ast.Lambda(args, body):
                return self.function([arg.arg for arg in args.args], body, names)
            case ast.BinOp(left, sign, right):
                return _ARITHMETIC[type(sign)](*self.each([left, right], names))
            case ast.UnaryOp(sign, operand):
                inner = self.value(operand, names)
                return cells.negation(inner) if isinstance(sign, ast.Not) else -inner
            case ast.BoolOp(sign, parts):
                join = cells.every if isinstance(sign, ast.And) else cells.some
                return join(self.value(part, names) for part in parts)
            case ast.Compare(left, signs, others):
                values = self.each([left, *others], names)
                return cells.every(map(_compared, signs, values, values[1:]))
            case ast.IfExp(test, then, otherwise):
                if isinstance(condition := self.value(test, names), Expr):
                    return cells.choice(condition, *self.each([then, otherwise], names))
                return self.value(then if condition else otherwise, names)
            case ast.List(parts) | ast.Tuple(parts):
                return self.each(parts, names)
            case ast.Dict(keys, entries):
                return dict(zip(self.each(keys, names), self.each(entries, names), strict=True))
            case ast.Subscript(whole, index):
                return self.value(whole, names)[self.value(index, names)]
            case ast.Slice():
                ends = node.lower, node.upper, node.step
                return slice(*(end and self.value(end, names) for end in ends))
            case ast.ListComp(item, loops) | ast.GeneratorExp(item, loops):
                return [self.value(item, inner) for inner in self.looped(loops, names)]
        raise SyntaxError(f"a meaning cannot use {ast.unparse(node)}")

    def shared(self, name: str) -> Any:
        """A built-in function, or one that a phrase file defines with `let`."""
        if name not in self.known:
            if name not in grammar().helpers:
                raise NameError(f"a meaning uses the unknown name {name}")
            self.known[name] = self.value(_statements(grammar().helpers[name])[0].value, {})
        return self.known[name]

    def each(self, nodes: list[Any], names: Names) -> list[Any]:
        values: list[Any] = []
        for node in nodes:
            starred = isinstance(node, ast.Starred)
            values += self.value(node.value, names) if starred else [self.value(node, names)]
        return values

    def function(self, arguments: list[str], body: ast.expr, names: Names) -> Callable[..., Any]:
        return lambda *values: self.value(
            body, {**names, **dict(zip(arguments, values, strict=True))}
        )

    def looped(self, loops: list[ast.comprehension], names: Names) -> Iterator[Names]:
        if not loops:
            yield names
            return
        for item in self.value(loops[0].iter, names):
            inner = {**names, **_bound(loops[0].target, item)}
            if all(cells.decided(self.value(test, inner)) for test in loops[0].ifs):
                yield from self.looped(loops[1:], inner)


def _compared(sign: ast.cmpop, left: Any, right: Any) -> Any:
    if isinstance(sign, ast.Is | ast.IsNot):
        return (left is right) == isinstance(sign, ast.Is)
    if isinstance(sign, ast.In | ast.NotIn):
        among = cells.among(left, right)
        return among if isinstance(sign, ast.In) else cells.negation(among)
    name = _COMPARISONS[type(sign)]
    return (
        call(name, left, right)
        if cells.is_symbolic(left, right)
        else getattr(operator, name.lower())(left, right)
    )


def _bound(target: ast.expr, value: Any) -> dict[str, Any]:
    if isinstance(target, ast.Name):
        return {target.id: value}
    assert isinstance(target, ast.Tuple)
    pairs = zip(target.elts, value, strict=True)
    return {name: v for part, item in pairs for name, v in _bound(part, item).items()}


@cache
def _statements(meaning: str) -> list[Any]:
    return ast.parse(meaning).body


def _slot_names(pattern: Pattern) -> Iterator[str]:
    for part in pattern:
        if isinstance(part, Slot):
            yield part.name
        elif isinstance(part, Choice):
            for option in part.options:
                yield from _slot_names(option)
