"""What a reader is shown of a reduction: its lemma, its sentence and its witness."""

from __future__ import annotations

from itertools import count, islice

from nzero.algebra import Scalar, parameters_of
from nzero.algebra.atoms import Combination
from nzero.kernel import Lemma, Step
from nzero.language import Expr, Sym, Text, call, expression, free_names, substitute
from nzero_sums.cells import Cell, Slopes, names
from nzero_sums.summand import Summand, shown_weight

REDUCTION = Lemma(
    "Reduction to master sums",
    "Let T = c_1(n) M_1 + ... + c_r(n) M_r + D_1 G_1 + ... + D_s G_s as meromorphic functions,"
    " where D_i is the difference along an integer step. Let P(n) be the integer points of a"
    " polytope, at which none of these has a pole. Then the sum of T over P(n) is the same"
    " combination of the sums of the M_j, plus finitely many sums with one variable less. So it is"
    " if the sums are taken over polytopes whose walls lie a fixed distance from those of P(n).",
    "The identity holds at each point of P(n). The sum of D_i G_i is the sum of G_i over P(n) moved"
    " by one step, minus its sum over P(n). Two polytopes whose walls lie a fixed distance apart"
    " differ by the points on a fixed number of hyperplanes, for large n. On each class of n, the"
    " integer points of a hyperplane are a lattice with one dimension less.",
)


def reduction(
    unit: Summand,
    target: Combination,
    masters: list[tuple[Scalar, Combination, Cell]],
    certificates: dict[Slopes, Combination],
    cell: Cell,
) -> Step:
    """The step of one reduction. Its weights multiply the `term` F."""
    term = unit.weighted(Combination.of(1)).shown()
    taken = free_names(term) | free_names(shown_weight(target))
    taken |= parameters_of(c for c, _, _ in masters)
    letters = (x + "_" * i for i in count() for x in "kjilm" if x + "_" * i not in taken)
    ks = list(map(Sym, islice(letters, unit.size - 1)))
    spelling = dict(zip(names(unit.size)[1:], ks, strict=True))

    def spelt(expr: Expr) -> Expr:
        return substitute(expr, spelling)

    def walls(cell: Cell) -> list[Expr]:
        return [spelt(call("Ge", expression(form.value), 0)) for form in cell.forms]

    witness = {
        "kind": "reduction",
        "variables": ks,
        "term": spelt(term),
        "weight": spelt(shown_weight(target)),
        "masters": [
            {
                "coefficient": expression(c, factored=True),
                "weight": spelt(shown_weight(weight)),
                "range": walls(own),
            }
            for c, weight, own in masters
        ],
        "certificates": [
            {"step": list(step[1:]), "weight": spelt(shown_weight(g))}
            for step, g in certificates.items()
        ],
        "range": walls(cell),
    }
    over = [part for k in ks for part in (", ", k)][1:]
    sums = f"{len(masters) or 'no'} master sum{'s' * (len(masters) != 1)}"
    text: Text = (
        *("A sum over ", *over, " of a multiple of ", spelt(term)),
        f" reduces to {sums}, and sums over the faces of its range.",
    )
    return Step("reduction", text, (), REDUCTION, witness=witness)
