"""The ratios of C-finite sequences: resistance, and moments of the number of vertical edges."""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from nzero.algebra import parameters_of
from nzero.language import Sym, Text, expression
from nzero.plugin import Corollary, Result, Step, statistics
from nzero.routes.ratio import RatioSequence
from nzero_spanning_trees import corollaries
from nzero_spanning_trees.counts import Count
from nzero_spanning_trees.family import Family

_ANSATZES = ("polynomial", "c-finite-ratio")


class Resistance(RatioSequence):
    ansatzes = _ANSATZES

    def __init__(self, family: Family, count: type[Count]) -> None:
        self.family, self.positive = family, parameters_of([family.weight])
        parts = {"forests": count(family), "trees": count(family.trees)}
        why = "By Kirchhoff's theorem a(n) = forests/trees, and a connected graph has a tree."
        positive = parts if family.never_empty else ["trees"]
        super().__init__(Sym("forests") / Sym("trees"), parts, positive, Step("Kirchhoff", why))

    def definition(self) -> Text:
        family, weight = self.family, expression(self.family.weight)
        opening = f"Let a(n) be the resistance between {family.describe_terminals()}"
        edges: Text = ("Every edge is 1 ohm.",)
        if family.weight != 1:
            sign = "," if isinstance(family.weight, fmpq) else ", which is positive,"
            edges = ("An edge inside a layer has conductance ", weight, f"{sign} and any other 1.")
        return (
            f"{opening} of {family.describe_product()}. ",
            *edges,
            ' Write "trees" for the total weight of its spanning trees, and "forests" for that of'
            " the spanning forests with two trees that separate those vertices.",
        )

    def corollaries(self, result: Result) -> Iterable[Corollary]:
        return corollaries.of_resistance(self.family, self, result)


class Moment(RatioSequence):
    ansatzes = _ANSATZES

    def __init__(self, family: Family, count: type[Count], order: int, kind: str) -> None:
        self.family, self.order, self.kind = family, order, kind
        self.moment = moment = statistics.Moment(order, kind)
        parts = {statistics.total_name(j): count(family, j) for j in moment.powers}
        why = "The j-th raw moment is S_j/S_0, and S_0 is a sum of positive weights."
        super().__init__(moment.expression(), parts, ["S0"], Step("moments", why))

    def definition(self) -> Text:
        what = self.moment.name
        summand = Sym("X") ** Sym("j")
        chance: Text = ("uniformly at random",)
        if self.family.weight != 1:
            weight = expression(self.family.weight) ** Sym("X")
            summand, chance = summand * weight, ("with probability proportional to ", weight)
        return (
            f"Let a(n) be the {what} of the number X of vertical edges, those inside a layer, in"
            f" one of the {self.family.describe()}, chosen ",
            *chance,
            ". Write S_j for the sum of ",
            summand,
            " over them all.",
        )

    def corollaries(self, result: Result) -> Iterable[Corollary]:
        return corollaries.of_moment(self.family, self.order, self.kind, result)
