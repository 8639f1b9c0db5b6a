"""From a spec's `claim` and `assume` to the kernel's statements and bounds."""

from nzero.algebra import Surd
from nzero.algebra.polynomials import fraction_in
from nzero.errors import BadInput, TooLarge, Undefined
from nzero.kernel import (
    Bound,
    CFinite,
    Equation,
    Formula,
    RationalGF,
    Sequence,
    SequenceStatement,
    Step,
)
from nzero.language import Call, Expr, N, call, evaluate, free_names
from nzero.language.linear import UNKNOWN
from nzero.language.printer import RELATIONS
from nzero.language.tree import calls
from nzero.spec.model import Assumption, Claim


def statement_of(claim: Claim, sequence: Sequence) -> SequenceStatement:
    """The statement that a claim makes about a sequence."""
    if claim.is_gf:
        if gf := rational_gf(claim.expr, sequence.offset):
            return gf
        from nzero.kernel.precursive.expansion import SeriesGF

        return SeriesGF(claim.expr, series_variable(claim.expr), sequence.offset)
    match claim.expr:
        case Call("Eq", (left, right)):
            for one, other in ((left, right), (right, left)):
                if one == call(UNKNOWN, N) and not calls(other, UNKNOWN):
                    return Formula(other)
            if calls(claim.expr, UNKNOWN):
                return Equation(left, right)
            raise BadInput(
                "an equation must hold a(n); to prove left = right, claim only the right side"
            )
        case Call(name) if name in RELATIONS or name == "And":
            raise BadInput("a claim is a formula or one equation, not an inequality or a chain")
    if calls(claim.expr, UNKNOWN):
        return Equation(call(UNKNOWN, N), claim.expr)
    return Formula(claim.expr)


def series_variable(expr: Expr) -> str:
    """The variable of a generating function: t, or x if there is no t."""
    names = free_names(expr)
    if "n" in names:
        raise BadInput("a generating function is written in t or x, and cannot hold n")
    return "x" if "x" in names and "t" not in names else "t"


def rational_gf(expr: Expr, offset: int) -> RationalGF | None:
    """Read a generating function whose sum starts at `offset`, if it is written as rational."""
    variable = series_variable(expr)
    try:
        value = evaluate(expr)
    except (Undefined, TooLarge):
        raise
    except BadInput:
        return None
    if isinstance(value, Surd):
        return None
    return RationalGF.of(*fraction_in(value, variable), 0, offset)


def assumed_bound(assumption: Assumption, start: int) -> Bound:
    """The bound that a user vouches for, from n = `start` on."""
    if assumption.degree is None:
        space = CFinite(start, assumption.order or 0)
    elif assumption.order is None:
        space = CFinite.polynomial(start, assumption.degree)
    else:
        raise BadInput("assume either an order or a degree, not both", key="assume")
    hypothesis = ("a(n) ", *space.describe())
    return Bound(space, Step("assumption", ("By hypothesis, ", *hypothesis, ".")), hypothesis)
