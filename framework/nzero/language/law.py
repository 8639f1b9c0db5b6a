"""The equation that defines a function. Its values and its bounds both come from this."""

from attrs import frozen

from nzero.language.tree import Expr, N, substitute


@frozen
class Law:
    """f(variables) = `body`. With no `initial` values, f is just another way to write the body.

    Otherwise f has a recurrence in its first argument, an integer n >= 0, and is defined for all
    such n. The `initial` values are f(0), f(1), ..., and from there on
    f(n) = `body` + weights[0] f(n - 1) + weights[1] f(n - 2) + ...
    """

    variables: tuple[str, ...]
    body: Expr
    initial: tuple[Expr, ...] = ()
    weights: tuple[Expr, ...] = ()

    def at(self, args: tuple[Expr, ...]) -> Expr:
        """The body, with these arguments."""
        return substitute(self.body, dict(zip(self.variables, args, strict=True)))

    def recurrence(self, parameters: tuple[Expr, ...]) -> tuple[list[Expr], Expr]:
        """The weights and the body as expressions in n, for these values of the later arguments."""
        values = dict(zip(self.variables, (N, *parameters), strict=True))
        return [substitute(w, values) for w in self.weights], substitute(self.body, values)
