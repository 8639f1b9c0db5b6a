"""What an expression divides by. A theorem with parameters asks that none of it be 0."""

from __future__ import annotations

from collections.abc import Iterator

from attrs import evolve, frozen

from nzero.errors import NoBound
from nzero.language import tree
from nzero.language.functions import law_of
from nzero.language.law import Law
from nzero.language.linear import UNKNOWN
from nzero.language.signs import never_negative
from nzero.language.tree import Call, Expr, Iterated, Mul, Num, Pow, call, free_names, substitute


@frozen
class Divisors:
    """Finds those that hold `parameters`, for n >= `start` and inside some `loops`."""

    parameters: frozenset[str]
    start: int
    loops: tuple[Iterated, ...]

    def of(self, expr: Expr) -> Iterator[Expr]:
        """Raises `NoBound` at a special function whose divisors are not known."""
        if not self._depends(expr):
            return
        match expr:
            case Iterated():
                yield from self._in_loop(expr)
                return
            case Call("Piecewise", pieces):
                yield from self._in_cases(pieces)
                return
            case Call("Coefficient"):
                raise NoBound("what a coefficient of a series divides by is not known")
            case Pow(base, exponent) if not never_negative(exponent, self.start, self.loops):
                yield from (x for x in _factors(base) if self._depends(x))
            case Call(name, args) if name != UNKNOWN and (law := law_of(name)):
                for part in _written_out(law, args):
                    yield from self.of(part)
        for child in tree.children(expr):
            yield from self.of(child)

    def _depends(self, expr: Expr) -> bool:
        """The sequence's own terms depend on the parameters too."""
        return bool(
            self.parameters and (free_names(expr) & self.parameters or tree.calls(expr, UNKNOWN))
        )

    def _in_loop(self, loop: Iterated) -> Iterator[Expr]:
        """The product of a divisor over the range."""
        loop = tree.renamed(loop, self.parameters | {"n", *(x.variable for x in self.loops)})
        for x in evolve(self, loops=(*self.loops, loop)).of(loop.body):
            yield evolve(loop, kind="Product", body=x) if loop.variable in free_names(x) else x

    def _in_cases(self, pieces: tuple[Expr, ...]) -> Iterator[Expr]:
        """A divisor where its case applies, and 1 elsewhere."""
        earlier: list[Expr] = []
        for value, condition in map(tree.children, pieces):
            last = self._is_certain(condition)
            for x in self.of(value):
                cases = [*earlier, call("Tuple", x, 1 if last else condition)]
                cases += [] if last else [call("Tuple", 1, 1)]
                yield call("Piecewise", *cases) if len(cases) > 1 else x
            if last:
                return
            earlier.append(call("Tuple", 1, condition))

    def _is_certain(self, condition: Expr) -> bool:
        match condition:
            case Call("Ge", (x, y)) | Call("Le", (y, x)):
                return never_negative(x - y, self.start, self.loops)
        return isinstance(condition, Num) and condition.value != 0


def _written_out(law: Law, args: tuple[Expr, ...]) -> list[Expr]:
    """The expressions that a function's values are made of."""
    if not law.initial:
        return [law.at(args)]
    values = dict(zip(law.variables, args, strict=True))
    return [substitute(x, values) for x in (*law.initial, *law.weights, law.body)]


def _factors(expr: Expr) -> Iterator[Expr]:
    if isinstance(expr, Mul):
        for factor in expr.factors:
            yield from _factors(factor)
    else:
        yield expr
