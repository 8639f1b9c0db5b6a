"""What each kind of problem hands to the proof of a claim."""

from collections.abc import Callable
from copy import copy

from attrs import Factory, astuple, define, frozen

from nzero.algebra import Scalar
from nzero.language import Expr
from nzero_coq.laws import Law
from nzero_coq.printing import Values
from nzero_coq.syntax import lemma, numeral, rationals


@define
class Script:
    """The lemmas of one result's proof so far, and the laws that they give its sequences."""

    parts: list[str] = Factory(list)
    theories: set[str] = Factory(set)
    laws: dict[str, Law | None] = Factory(lambda: {"a": None})
    sums: dict[Expr, str] = Factory(dict)  # the name of each sum, as a function of n
    # For each `combination` of the terms that is known to be 0: from which n, and by which lemma.
    recurrences: dict[tuple[int, ...], tuple[int, str]] = Factory(dict)

    def printer(self, *variables: str) -> Values:
        names = {name: name for name in ("n", *variables)}
        return Values(names, frozenset({*self.laws, "per_factorial"}), marked=True)

    def law(
        self, name: str, left: Expr, right: Expr, start: int, steps: list[str], span: range
    ) -> None:
        """Add the law of a sequence, which reads its terms at n + i for i in `span`."""
        equation = self.printer().equation(left, right)
        self.parts.append(lemma(f"{name}_law n", f"({start} <= n)%Z -> {equation}", steps))
        self.laws[name] = Law(left - right, len(span) - 1, f"{name}_law {{}} _", start, span[-1])

    def copy(self) -> "Script":
        return Script(*map(copy, astuple(self, recurse=False)))


@frozen
class Setting:
    """A sequence in Coq. Its `script` has given a its law.

    `definition` defines a; or, if there is an `existence` proof, the property `defined` of a, which
    lemmas may use as `given`. The two functions take the first terms. `table` proves the lemma
    `tabled`: that a agrees with them.
    """

    definition: str
    script: Script
    table: Callable[[list[Scalar]], str]
    existence: Callable[[list[Scalar]], str] | None = None
    fewest_terms: int = 0


def tabled(offset: int, terms: list[Scalar], steps: list[str]) -> str:
    first, last = numeral(offset), numeral(offset + len(terms) - 1)
    return lemma("tabled", f"agree {first} {last} a (listed {first} {rationals(terms)})", steps)
