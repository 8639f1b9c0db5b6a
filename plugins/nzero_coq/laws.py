"""The law of each function: an equation that gives one of its values from its neighbours."""

from collections.abc import Callable

from attrs import frozen

from nzero.language import Call, Expr, N, Num, Pow, call, evaluate
from nzero_coq.printing import Values
from nzero_coq.syntax import Refused


@frozen
class Law:
    """`residual` is 0 for n >= `start`, or everywhere if that is None. It is linear in the value at
    n + `top`, which it gives from `order` values before it; or after it, if `direction` is -1.

    `lemma` proves it, with {} for n.
    """

    residual: Expr
    order: int
    lemma: str
    start: int | None
    top: int = 0
    direction: int = 1


# A function of one index is known by its value at n, such as harmonic(n, 2) or 3^n.
Family = Expr


def at(family: Family, index: Expr) -> Expr:
    if isinstance(family, Pow):
        return Pow(family.base, index)
    assert isinstance(family, Call)
    return Call(family.name, (index, *family.args[1:]))


def is_unit(family: Family) -> bool:
    """Whether Coq's `nonzero` knows that it has no zeros."""
    return isinstance(family, Pow) or family == call("factorial", N)


def law_of(family: Family) -> Law:
    """The law that the library has for a function."""
    earlier: Callable[[int], Expr] = lambda steps: at(family, N - steps)  # noqa: E731
    match family:
        case Pow(base, _) if evaluate(base) != 0:
            lemma = f"power_law ({Values().show(base)}) {{}} _"
            return Law(family - base * earlier(1), 1, lemma, None)
        case Call("factorial"):
            return Law(family - N * earlier(1), 1, "factorial_law {} _", 1)
        case Call("per_factorial"):
            return Law(family - (N + 1) * earlier(-1), 1, "per_factorial_law {}", None, 0, -1)
        case Call("fibonacci"):
            return Law(family - earlier(1) - earlier(2), 2, "fibonacci_law {} _", 2)
        case Call("harmonic", (_,)):
            return Law(family - earlier(1) - 1 / N, 1, "harmonic_law {} _", 1)
        case Call("harmonic", (_, Num(order))) if order.q == 1 and order > 0:
            lemma = f"harmonic_of_order_law {order} {{}} _"
            return Law(family - earlier(1) - N**-order, 1, lemma, 1)
    name = f"the function {family.name}" if isinstance(family, Call) else "a power of 0"
    raise Refused(f"{name} is not covered here")
