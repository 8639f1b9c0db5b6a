"""The `moment` and `kind` of a statistic, for any problem that counts objects.

A statistic gives each object a number X. The *total* S_j(n) is the sum of X^j over the objects
of size n, so S_0 counts them. A problem supplies the totals, and every moment is a rational
expression in them. See docs/statistics.md.

>>> from attrs import frozen
>>> from nzero.plugin import param, params, statistics
>>> @frozen
... class WordParams:
...     statistic: str | None = param(params.text(), "a letter, to count its copies", None)
...     moment: int | None = statistics.moment_param()
...     kind: str | None = statistics.kind_param()
>>> variance = statistics.requested(WordParams(statistic="a", moment=2))
>>> variance.name, variance.powers
('variance', (0, 1, 2))
>>> variance.value([4, 4, 6])  # X = 0, 1, 1, 2
1/2
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from attrs import frozen

from nzero.algebra import ONE, symbol
from nzero.algebra.moments import moment_from_raw
from nzero.errors import BadInput, Undefined
from nzero.language import Expr, Sym, Text, expression, free_names
from nzero.spec import params

MAX_MOMENT = 12
KINDS = ("central", "raw", "factorial", "total")


def moment_param() -> Any:
    """The field `moment: int | None` of a parameter class."""
    doc = "the order of a moment of the statistic; default 1"
    return params.param(params.integer(0, MAX_MOMENT), doc, None)


def kind_param() -> Any:
    """The field `kind: str | None` of a parameter class."""
    doc = "the kind of moment, default central; total sums the power over all the objects"
    return params.param(params.choice(*KINDS), doc, None)


def requested(given: Any) -> Moment | None:
    """What parameters with the fields `statistic`, `moment` and `kind` ask for.

    None means the plain count. A statistic alone asks for its mean.
    """
    if given.statistic is None:
        for key in ("moment", "kind"):
            if getattr(given, key) is not None:
                raise BadInput(f"`{key}` needs a `statistic`", key=key)
        return None
    if given.moment == 0 and given.kind != "total":
        raise BadInput("a moment has order 1 or more; only `kind: total` takes 0", key="moment")
    return Moment(1 if given.moment is None else given.moment, given.kind or "central")


def total_name(power: int) -> str:
    """The name that stands for the total of X^`power` in formulas: S0, S1, ..."""
    return f"S{power}"


@frozen
class Moment:
    """The total of X^`order`, or a moment of X under the uniform distribution on the objects.

    The moment of order 1 is the mean, whether it is called central, raw or factorial.
    """

    order: int
    kind: str

    @property
    def is_total(self) -> bool:
        """Whether it is one of the totals. Anything else divides by the count S0."""
        return self.kind == "total"

    @property
    def name(self) -> str:
        """What it is called: "mean", "variance", "raw moment of order 3", ..."""
        if self.is_total:
            return "total" if self.order == 1 else f"total of the power {self.order}"
        if self.order == 1:
            return "mean"
        if (self.order, self.kind) == (2, "central"):
            return "variance"
        return f"{self.kind} moment of order {self.order}"

    @property
    def powers(self) -> tuple[int, ...]:
        """The j whose total S_j it needs, in rising order."""
        names = free_names(self.expression())
        return tuple(j for j in range(self.order + 1) if total_name(j) in names)

    def value(self, totals: Sequence[Any]) -> Any:
        """Its value from the totals S_0 to S_order: numbers, or members of any field.

        A total that is not among `powers` may be given as 0. Without objects there is no moment.
        """
        if self.is_total:
            return totals[self.order]
        if totals[0] == 0:
            raise Undefined(f"there are no objects to take the {self.name} over")
        share = ONE / totals[0]
        return moment_from_raw([totals[j] * share for j in range(self.order + 1)], self.kind)

    def expression(self) -> Expr:
        """It as an expression in the names S0, S1, ... Its only divisor is a power of S0.

        >>> from nzero.language import plain
        >>> plain(Moment(2, "factorial").expression())
        '-(S1 - S2)/S0'
        """
        totals = [symbol(total_name(j)) for j in range(self.order + 1)]
        return expression(self.value(totals), factored=True)

    def definition(self, objects: Text, statistic: Text, *, weighted: bool = False) -> Text:
        """The definition of a(n), from two phrases with no full stop.

        `objects` is plural and has no article: "Dyck paths of length 2n". `statistic` completes
        "X is": "the number of peaks". If the objects are `weighted`, so are the totals.
        """
        objects, statistic = pieces(objects), pieces(statistic)
        x, each = Sym("X"), " times the weight" * weighted
        if self.is_total:
            opening = ("Let a(n) be the sum of ", x**self.order, f"{each} over the ", *objects)
            return (*opening, ". Here X is ", *statistic, ".")
        law = "the distribution by weight" if weighted else "the uniform distribution"
        return (
            f"Let a(n) be the {self.name} of X under {law} on the ",
            *objects,
            ". Here X is ",
            *statistic,
            ". Write S_j for the sum of ",
            x ** Sym("j"),
            f"{each} over them all.",
        )


def pieces(text: Text) -> tuple[str | Expr, ...]:
    """A text as a tuple, to be joined with others."""
    return (text,) if isinstance(text, str) else text
