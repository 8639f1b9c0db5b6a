"""The equation that defines a function. Its values and its bounds both come from this."""

from collections.abc import Callable, Iterator

from attrs import frozen
from flint import fmpq

from nzero import record
from nzero.algebra import ZERO, Scalar
from nzero.algebra.polynomials import fraction_in, value_at
from nzero.errors import BadInput, NoBound, Undefined
from nzero.language.tree import Expr, N, substitute

# A Gamma value that is not rational is a multiple of a symbol whose name starts like this.
GAMMA_SYMBOL = "_Gamma"


class Inexact(BadInput):
    """A value holds a Gamma value that does not cancel."""


@frozen
class Law:
    """f(variables) = `body`. With no `initial` values, f is just another way to write the body.

    Otherwise f has a recurrence in its first argument, an integer n >= 0, and is defined for all
    such n. The `initial` values are f(0), f(1), ..., and from there on
    f(n) = `body` + weights[0] f(n - 1) + weights[1] f(n - 2) + ...

    A `rule` takes the place of a body that depends on the form of the arguments. It gives an
    expression that equals f wherever that is defined, or None. With `gamma`, f is Euler's Gamma
    function, of which the rule gives the values at integers. `support` gives forms in the arguments
    such that f is 0 where one is negative; f is then defined for all integers in the last argument.
    """

    variables: tuple[str, ...]
    body: Expr
    initial: tuple[Expr, ...] = ()
    weights: tuple[Expr, ...] = ()
    rule: Callable[..., Expr | None] | None = None
    gamma: bool = False
    support: Callable[..., tuple[Expr, ...]] | None = None

    def at(self, args: tuple[Expr, ...]) -> Expr:
        """What f stands for, with these arguments."""
        if self.rule is None:
            return substitute(self.body, dict(zip(self.variables, args, strict=True)))
        if (expr := self.rule(*args)) is None:
            raise NoBound("a special function has no known recurrence at these arguments")
        return expr

    def recurrence(self, parameters: tuple[Expr, ...]) -> tuple[list[Expr], Expr]:
        """The weights and the body as expressions in n, for these values of the later arguments."""
        values = dict(zip(self.variables, (N, *parameters), strict=True))
        return [substitute(w, values) for w in self.weights], substitute(self.body, values)


@frozen
class Taylor:
    """The series c(`first`) x^`first` + ..., where c(`first`) = `lead`, and then
    `below`(n) c(n) = `above`(n) c(n - `step`). Both are polynomials in n.

    This gives a function's expansion, and its differential equation too. If its derivative is a
    radical, `slope` gives that, so that the exponential of the function has a bound.
    """

    first: int
    lead: Scalar
    step: int
    above: Scalar
    below: Scalar
    slope: Callable[[Expr], Expr] | None = None

    def coefficients(self) -> Iterator[Scalar]:
        """Yield c(first), c(first + step), ..."""
        n, c = self.first, self.lead
        polynomials = [fraction_in(p, "n")[0] for p in (self.above, self.below)]
        while c != 0:
            yield c
            n += self.step
            above, below = (value_at(p, fmpq(n)) for p in polynomials)
            if below == 0 and above != 0:
                raise Undefined("a coefficient of a series divides by zero")
            if not isinstance(below, fmpq):
                record.divisor(below)
            c = c * above / below if above != 0 else ZERO
