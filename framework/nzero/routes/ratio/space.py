"""The space of rational expressions in C-finite sequences. Claims are cross-multiplied."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from itertools import count
from operator import add
from typing import NamedTuple

from attrs import evolve, frozen

from nzero.algebra import Scalar, as_integer
from nzero.errors import BadInput, NoBound
from nzero.kernel.recurrence import LinearRecurrence
from nzero.kernel.sequence import Sequence
from nzero.kernel.space import Bound, Horizon, Lemma, Space, Step
from nzero.kernel.statements import Equation, Formula, RationalGF, SequenceStatement
from nzero.kernel.theorem import Theorem, settle
from nzero.language import Add, Call, Expr, Mul, N, Num, Pow, Sym, call, evaluate, free_names
from nzero.language.linear import UNKNOWN, shift_of
from nzero.language.tree import calls
from nzero.routes.cfinite.closure import eventual_spectrum
from nzero.routes.cfinite.closure.scope import refusal
from nzero.routes.cfinite.space import ZERO_TEST, CFinite
from nzero.routes.ratio.nonvanishing import DOMINANCE, nonzero_from
from nzero.routes.ratio.statement import Ratio

MAX_ORDER = 3000
MAX_EXPONENT = 100

CROSS_MULTIPLYING = Lemma(
    "Cross-multiplying",
    "Let an expression be built from C-finite sequences by sums, products and divisions by"
    " sequences that are never 0. Then it is N(n)/D(n), with N C-finite and D never 0, and it is 0"
    " exactly where N is.",
    "Bring it to a common denominator. The numerator is a polynomial in C-finite sequences, and"
    " those are closed under sums and products.",
)


class RatioSequence(Sequence):
    """a(n) = `expr`, a rational expression in the C-finite `parts`, which share one offset.

    By `why`, that is the definition, and the `positive` parts have only positive terms.
    A claim may use the parts' names.
    """

    effort = 60

    def __init__(
        self, expr: Expr, parts: Mapping[str, Sequence], positive: Iterable[str], why: Step
    ) -> None:
        self.expr, self.auxiliaries, self.why = expr, parts, why
        self.positive_parts = frozenset(positive)
        (self.offset,) = {part.offset for part in parts.values()}
        form = Quotients(expr, dict.fromkeys(parts, CFinite(0)), self.positive_parts)
        if not form.is_total(expr):
            raise ValueError("a ratio is rational in its parts, and divides by positive ones")

    def generate(self) -> Iterator[Scalar]:
        for part in reversed(list(self.auxiliaries.values())):
            part.reach(1)  # the last part tends to be the largest, and the one that is refused
        return map(self.evaluator(self.expr), count(self.offset))

    def bound(self) -> Bound:
        spaces, steps = {}, []
        next([*self.auxiliaries.values()][-1].bounds(), None)  # a refusal should not wait
        for name, part in self.auxiliaries.items():
            bounds = (b for b in part.bounds() if isinstance(b, Bound) and not b.hypothesis)
            if not (found := next((b for b in bounds if isinstance(b.space, CFinite)), None)):
                raise NoBound(f"{name} is not known to be C-finite")
            assert isinstance(found.space, CFinite)
            spaces[name] = found.space
            steps.append(_about(name, found.derivation, witnessed=True))
        space = Quotients(self.expr, spaces, self.positive_parts)
        premises, witness = (*self.why.premises, *steps), {"kind": "ratio", "expression": self.expr}
        return Bound(space, evolve(self.why, premises=premises, witness=witness))


@frozen
class Quotients(Space):
    """The sequences `expr`, in which each name stands for a member of its one of `parts`."""

    expr: Expr
    parts: Mapping[str, CFinite]
    positive: frozenset[str]

    route = "ratio"

    def horizon(self, statement: SequenceStatement, sequence: Sequence, start: int) -> Horizon:
        if isinstance(statement, Ratio):
            return self._part_by_part(statement, sequence, start)
        if isinstance(statement, Formula) and self._is_definition(statement.expr):
            return Horizon(start + 1, Step("definition", "The claim says just that."))
        clearing, own = _Clearing(self, start), call(UNKNOWN, N)
        if isinstance(statement, Formula | Equation | LinearRecurrence):
            difference = clearing.fraction(statement.residual_expression())
        elif isinstance(statement, RationalGF):
            claimed = _Fraction(CFinite.of_gf(statement), Counter())
            difference = clearing.total([clearing.fraction(own), claimed])
        else:
            raise NoBound("cross-multiplying does not decide this kind of claim")
        space = _affordable(difference.numerator)
        space = evolve(space, start=max(space.start, clearing.start))
        cleared = Step("denominators", "No divisor is 0.", tuple(clearing.steps), CROSS_MULTIPLYING)
        text = ("Cross-multiplied, the difference of the two sides ", *space.describe(), ".")
        return Horizon(space.start + space.order, Step("sum", text, (cleared,), ZERO_TEST))

    def is_positive(self, expr: Expr) -> bool:
        """Whether the form of an expression shows that it is positive."""
        match expr:
            case Num(value):
                return bool(value > 0)
            case Sym(name):
                return name in self.positive
            case Add(parts) | Mul(parts):
                return all(map(self.is_positive, parts))
            case Pow(base, exponent):
                return self.is_positive(base) and _exponent(exponent) is not None
            case Call(name) if name == UNKNOWN:
                return self.is_positive(self.expr)
        return False

    def is_total(self, expr: Expr) -> bool:
        """Whether an expression is rational in the parts alone, with only positive divisors."""
        match expr:
            case Sym(name):
                return name in self.parts
            case Add(parts) | Mul(parts):
                return all(map(self.is_total, parts))
            case Pow(base, exponent) if e := _exponent(exponent):
                return self.is_total(base) and (e > 0 or self.is_positive(base))
        return isinstance(expr, Num)

    def _is_definition(self, expr: Expr) -> bool:
        return self.is_total(expr) and bool(evaluate(expr) == evaluate(self.expr))

    def _part_by_part(self, statement: Ratio, sequence: Sequence, start: int) -> Horizon:
        """If each generating function is that of its part, then no case is left to check."""
        if not self._is_definition(statement.expr) or set(statement.names) != self.parts.keys():
            raise NoBound("the ratio is not the one of the definition")
        steps, n0 = [], 0
        for name, gf in zip(statement.names, statement.gfs, strict=True):
            theorem = settle(sequence.auxiliaries[name], gf)
            if not isinstance(theorem, Theorem) or gf.offset != sequence.offset:
                raise NoBound(f"the generating function of {name} is not proved")
            text = (
                f"N0 = {theorem.n0} terms prove the generating function of ",
                call(name, N),
                ".",
            )
            steps.append(Step("part", text, (_about(name, theorem.derivation),)))
            n0 += theorem.n0
        conclusion = "Each generating function is proved by the C-finite zero test."
        return Horizon(start, Step("parts", conclusion, tuple(steps)), n0)


def _about(name: str, step: Step, *, witnessed: bool = False) -> Step:
    """A part's derivation, with its own name where it says a(n).

    Its witnesses are not about a(n) either, so they get a kind of their own, if they are kept.
    """
    pieces: list[str | Expr] = []
    for piece in (step.text,) if isinstance(step.text, str) else step.text:
        if isinstance(piece, Expr):
            pieces.append(piece)
            continue
        first, *rest = piece.split(f"{UNKNOWN}(n)")
        pieces += [first, *(x for words in rest for x in (call(name, N), words))]
    premises = tuple(_about(name, premise, witnessed=witnessed) for premise in step.premises)
    witness = {}
    if witnessed and step.witness:
        witness = step.witness | {"kind": f"{step.witness['kind']}-part", "part": name}
    return evolve(step, text=tuple(pieces), premises=premises, witness=witness)


def _exponent(expr: Expr) -> int | None:
    """A small nonzero integer, if the expression is one."""
    try:
        e = None if free_names(expr) else as_integer(evaluate(expr))
    except BadInput:
        return None
    return e if e and abs(e) <= MAX_EXPONENT else None


def _affordable(space: CFinite) -> CFinite:
    if space.order > MAX_ORDER:
        raise NoBound(f"cross-multiplying gives a recurrence of order above {MAX_ORDER:,}")
    return space


def _product(spaces: Iterable[CFinite], one: CFinite) -> CFinite:
    return reduce(lambda x, y: _affordable(x * y), spaces, one)


class _Fraction(NamedTuple):
    """A member of `numerator`, over a product of powers of divisors: expressions, with a shift."""

    numerator: CFinite
    denominator: Counter[tuple[Expr, int]]


class _Clearing:
    """Brings expressions to one fraction. Their divisors are not 0 from n = `start` on."""

    def __init__(self, space: Quotients, start: int) -> None:
        self.space, self.first, self.start = space, start, start
        self.one = CFinite.polynomial(start, 0)
        self.divisors: dict[tuple[Expr, int], CFinite] = {}
        self.steps: list[Step] = []

    def fraction(self, expr: Expr, shift: int = 0) -> _Fraction:
        """The expression, with each part read at n + `shift`."""
        if self._is_explicit(expr):
            try:
                first, spectrum, _ = eventual_spectrum(expr, self.first, frozenset())
                return _Fraction(CFinite(first, 0, spectrum), Counter())
            except NoBound:
                if not isinstance(expr, Add | Mul | Pow):
                    raise
        match expr:
            case Sym(name):
                part = self.space.parts[name]
                return _Fraction(evolve(part, start=part.start - shift), Counter())
            case Call() if (i := shift_of(expr)) is not None:
                return self.fraction(self.space.expr, i)
            case Add(terms):
                return self.total([self.fraction(term, shift) for term in terms])
            case Mul(factors):
                return self.product([self.fraction(factor, shift) for factor in factors])
            case Pow(base, exponent) if (e := _exponent(exponent)) is not None:
                inner = self.fraction(base, shift) if e >= 0 else self.reciprocal(base, shift)
                return self.product([inner] * abs(e))
        raise refusal(expr)

    def total(self, terms: list[_Fraction]) -> _Fraction:
        common = reduce(Counter.__or__, (term.denominator for term in terms))
        spaces = (self._times(term.numerator, common - term.denominator) for term in terms)
        return _Fraction(reduce(add, spaces), common)

    def product(self, factors: list[_Fraction]) -> _Fraction:
        numerator = _product((factor.numerator for factor in factors), self.one)
        return _Fraction(numerator, sum((factor.denominator for factor in factors), Counter()))

    def reciprocal(self, divisor: Expr, shift: int) -> _Fraction:
        if isinstance(divisor, Mul):
            return self.product([self.fraction(factor**-1, shift) for factor in divisor.factors])
        inner = self.fraction(divisor, shift)
        if (divisor, shift) not in self.divisors:
            self._require_nonzero(divisor)
            self.divisors[divisor, shift] = inner.numerator
        return _Fraction(self._times(self.one, inner.denominator), Counter([(divisor, shift)]))

    def _times(self, space: CFinite, divisors: Counter[tuple[Expr, int]]) -> CFinite:
        return _product((self.divisors[key] for key in divisors.elements()), space)

    def _is_explicit(self, expr: Expr) -> bool:
        return not (free_names(expr) & self.space.parts.keys() or calls(expr, UNKNOWN))

    def _require_nonzero(self, divisor: Expr) -> None:
        if self.space.is_positive(divisor):
            return
        if not self._is_explicit(divisor):
            raise refusal(divisor**-1, "the divisor is not known to be nonzero")
        first = nonzero_from(divisor, self.first)
        self.start = max(self.start, first)
        text = (divisor, " is not 0 for ", call("Ge", N, first), ".")
        self.steps.append(Step("dominant term", text, (), DOMINANCE))
