"""What arrays and walks share: from an automaton to a sequence with a bound."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from nzero.algebra import RationalFunction, Scalar, parameters_of
from nzero.algebra.rational_function import quotient
from nzero.language import Expr, N, Sym, expression
from nzero.plugin import (
    BadInput,
    Bound,
    Corollary,
    Node,
    Reader,
    Result,
    Sequence,
    Step,
    TooLarge,
    params,
)
from nzero_arrays.oeis import formula_lines

if TYPE_CHECKING:
    from nzero.routes.transfer import Automaton

MAX_SHIFT = 1000
MAX_ADDITIONS = 10**9  # for the terms that a proof may need


def _weight(node: Node) -> Scalar:
    if "n" in parameters_of([value := node.scalar()]):
        raise node.error("a weight cannot depend on n")
    return value


WEIGHT = Reader(_weight, params.value().schema)


class AutomatonSequence(Sequence):
    """a(n) = u M^(n + shift) v for n >= offset, where a subclass supplies u, M and v."""

    def __init__(self, offset: int, shift: int, shortest: int, weights: list[Scalar]) -> None:
        if offset + shift < shortest:
            cause = f"a({offset}) would have length {offset + shift}"
            raise BadInput(f"{cause}; the offset must be at least {shortest - shift}", key="offset")
        self.offset, self.shift = offset, shift
        self._symbols = parameters_of(weights)
        fractions = (weight for weight in weights if isinstance(weight, RationalFunction))
        self.divisors = tuple({expression(quotient(w.denominator)) for w in fractions})

    @property
    def length(self) -> Expr:
        """The power of M that gives a(n)."""
        return N + self.shift

    def letter(self, name: str) -> Sym:
        """The name of u, M or v in a proof, which no symbol of the weights may share."""
        return self.letter(f"{name}0") if name in self._symbols else Sym(name)

    @property
    def product(self) -> Expr:
        """u M^(n + shift) v."""
        return self.letter("u") * self.letter("M") ** self.length * self.letter("v")

    @cached_property
    def automaton(self) -> Automaton:
        return self.discover()

    def discover(self) -> Automaton:
        """The automaton whose j-th term is u M^j v."""
        raise NotImplementedError

    def premise(self) -> Step:
        """Why the automaton gives a(n)."""
        raise NotImplementedError

    def generate(self) -> Iterator[Scalar]:
        return islice(self.automaton.terms(), self.offset + self.shift, None)

    def bound(self) -> Bound:
        size = self.automaton.size
        if (additions := 2 * size * self.automaton.cost) > MAX_ADDITIONS:
            raise TooLarge(
                f"{size:,} states are left after merging, so a proof would take about"
                f" {additions:,} additions; the limit is {MAX_ADDITIONS:,}"
            )
        return self.automaton.bound(self.offset, self.premise())

    def corollaries(self, result: Result) -> Iterable[Corollary]:
        return formula_lines(result, self.automaton.size)
