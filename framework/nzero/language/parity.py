"""Whether a series in sqrt(t), such as sin(sqrt(t))/sqrt(t), holds only whole powers of t."""

from collections.abc import Callable

from flint import fmpq

from nzero.algebra import as_integer
from nzero.language.evaluate import evaluate, unfolded
from nzero.language.functions import function_named
from nzero.language.tree import Add, Call, Expr, Mul, Pow, Sym, free_names


def parity(expr: Expr, t: str, order: Callable[[Expr], int]) -> int | None:
    """0 if its form shows that an expression is even in sqrt(t), 1 if odd, and otherwise None.

    `order` gives the lowest power of sqrt(t) in a part.
    """

    def of(part: Expr) -> int | None:
        return parity(part, t, order)

    match expr:
        case _ if isinstance(expr, Sym) or t not in free_names(expr):
            return 0
        case Add(terms):
            first, *others = set(map(of, terms))
            return None if others else first
        case Mul(factors):
            found = [p for p in map(of, factors) if p is not None]
            return sum(found) % 2 if len(found) == len(factors) else None
        case Pow(base, exponent) if t not in free_names(exponent) and of(base) is not None:
            # The base is a power of sqrt(t), times an even series that is not 0 at 0.
            e, low = evaluate(exponent), order(base)
            power = as_integer(e * low) if isinstance(e, fmpq) or not low else None
            return None if power is None else power % 2
        case Call("exp" | "log", (argument,)):
            return 0 if of(argument) == 0 else None
        case Call(name, (*rest, argument)) if (
            function := function_named(name)
        ) and function.taylor:
            if (inner := of(argument)) != 1:
                return inner
            series = None if function.takes_trees else function.taylor(*map(evaluate, rest))
            return series.first % 2 if series and series.step == 2 else None
        case Call(name) if (function := function_named(name)) and function.law:
            return of(body) if (body := unfolded(expr, function.law())) else None
    return None
