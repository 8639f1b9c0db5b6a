"""The kinds of witness in the JSON format: the method of each, and what a reader has to check.

A witness of any other kind may bring its own words, in the fields `method`, `check` and `sympy`.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from nzero.kernel import Theorem


class Kind(NamedTuple):
    """`method` follows "proved by". `sympy` is Python that does the check, from the fields."""

    method: str = ""
    check: str = ""
    sympy: str = ""


_OBEYS = "p_0(n) f(n) + ... + p_d(n) f(n - d) = 0, where the p_i are the coefficients"

_KINDS = {
    "transfer": Kind(
        "a transfer matrix",
        "With u the start, M the matrix and v the end, the terms are u M^j v for j = 0, 1, ...",
        "M = SparseMatrix(len(end), len(end), {(i, j): c for i, j, c in entries})\n"
        "[expand((Matrix([start])*M**j*Matrix(end))[0]) for j in range(6)]",
    ),
    "telescoping": Kind(
        "creative telescoping",
        "Let F be the term, R the certificate, G = R F, and p_j the coefficients. The sum of"
        " p_j F(n + j, k) is G(n, k + 1) - G(n, k). If S(n) is the sum of F(n, k) from low to high,"
        " the sum of p_j S(n + j) is therefore the boundary, for large n.",
        "n, k = Symbol('n'), variable\n"
        "ratio = lambda x, j: gammasimp(powsimp(term.subs(x, x + j)/term))\n"
        "left = sum(p*ratio(n, j) for j, p in enumerate(coefficients))\n"
        "cancel(together(left - certificate.subs(k, k + 1)*ratio(k, 1) + certificate)) == 0",
    ),
    "reduction": Kind(
        "creative telescoping in several variables",
        "Multiply every weight by the term. The first is then the combination of the masters, plus"
        " the difference of each certificate along its step.",
    ),
    "residue": Kind(
        "differentiating under the residue",
        "With F the term, the sum of p_j F(n + j) over the coefficients p_j is the derivative of"
        " the certificate times F.",
        "n = Symbol('n')\n"
        "left = sum(p*term.subs(n, n + j) for j, p in enumerate(coefficients))\n"
        "rest = left - diff(certificate*term, variable)\n"
        "all(simplify(rest.subs(n, m)) == 0 for m in range(3, 7))",
    ),
    "differential-equation": Kind(
        "a differential equation",
        "Multiply the series, its derivative, and so on, by the coefficients in turn: the sum is"
        " the right side. If there are weights p_i, the series is the sum of p_i(m) f_m t^(m + i),"
        " where the f_m are the coefficients of the generating function.",
    ),
    "recurrence": Kind("", f"The term f obeys {_OBEYS}."),
    "p-recursive": Kind(
        "a recurrence for the difference of the two sides",
        f"The difference f obeys {_OBEYS}. To see it, reduce the shifts of a(n) by its own"
        " recurrence, which has the given coefficients.",
    ),
    "c-finite": Kind(
        "a bound on the order of a recurrence",
        "The difference of the two sides obeys a recurrence of this order. Its roots are those of"
        " the annihilator, if there is one, and the unknown ones. So many consecutive values must"
        " be 0.",
    ),
    "harmonic": Kind(
        "comparing coefficients of harmonic sums",
        "The form is a(n). Put into the claim, it leaves the polynomial 0 in the harmonic sums.",
    ),
    "level": Kind(
        "counting dimensions",
        "The claim is A plus B times the auxiliary. It must give a(n) in this many first cases.",
    ),
    "known formula": Kind(
        "comparing with a proved formula",
        "The form is a(n). Put into the claim, it leaves an identity of rational functions.",
    ),
    "grammar": Kind(
        "a grammar",
        "A rule adds t^r q^m to its symbol, where r is its run and m its mark, times Z(t q^k) for"
        " each of its factors [Z, k].",
    ),
    "system": Kind("a system of equations", "Each unknown equals its side."),
    "parametrisation": Kind(
        "",
        "Let y be the root of the curve that starts as listed. Put each numerator over the"
        " denominator into the system: it holds modulo the curve.",
    ),
    "algebraic": Kind("", "The polynomial is 0 at the series of the unknown, after the shift."),
    "grid": Kind("a grid of cases", "The difference is 0 wherever each integer is below its side."),
    "zero": Kind("fixing all integers but one", "The term is 0."),
    "induction": Kind(
        "induction", "For the claimed sequence the identity is 0, and the leading factor is not."
    ),
    "numerator": Kind("", "The numerator is 0."),
    "induction on a sum": Kind(
        "induction", "The term E is 0 at first, and E(n + 1) is the factor times E(n)."
    ),
    "generic": Kind("", "With these values of the parameters, the term has no zero."),
    "periodic truth": Kind("periodicity", "The claim holds up to the end of the first period."),
    "period": Kind("periodicity", "The remainders of the term return after the period."),
    "dominant root": Kind(
        "a dominant root", "On each class, one root of the polynomial outweighs the others."
    ),
    "ratios": Kind(
        "the ratios of terms",
        "Each list c of the chain takes g to g(n + d) less the sum of c_i g(n + i), and the last"
        " leaves 0. At the first n, all these sequences have one sign.",
    ),
    "integer quotient": Kind(
        "Legendre's formula", "No prime divides the denominator more often than the numerator."
    ),
    "ratio": Kind("", "With each part for its name, the expression is a(n)."),
    "euler": Kind("solving differential equations of Euler type"),
    "eigenvalues": Kind("the matrix-tree theorem"),
    "parking": Kind("Lagrange inversion"),
    "cells": Kind("cutting the domain into cells"),
}


def _listed(witness: Mapping[str, Any]) -> Kind | None:
    return _KINDS.get(str(witness.get("kind")).removesuffix("-part"))


def kind_of(witness: Mapping[str, Any]) -> Kind:
    """The words that go with a witness. Its own come first."""
    own = {key: str(witness[key]) for key in Kind._fields if key in witness}
    return (_listed(witness) or Kind())._replace(**own)


def method_of(theorem: Theorem) -> str:
    """How a theorem was proved, to follow "by". No witness of a listed kind is worked out."""
    steps = list(theorem.derivation.walk())
    kinds = (_listed(step.witness) or kind_of(step.witness) for step in steps if step.witness)
    *others, last = dict.fromkeys(kind.method for kind in kinds if kind.method) or ["exact cases"]
    return f"{', '.join(others)} and {last}" if others else last


def before_normal_form(theorem: Theorem) -> range | None:
    """If equal normal forms prove a theorem, the cases before those forms hold."""
    witness, cases = theorem.derivation.witness, theorem.cases or range(0)
    if witness.get("kind") == "harmonic":
        return cases[:-1]  # the last case is only a test
    if witness.get("kind") == "known formula" and theorem.n0 == 1:
        return range(cases.start, witness["from"])
    return None


def counts_cases(theorem: Theorem) -> bool:
    """Whether N0 says how much was compared to end the proof."""
    return before_normal_form(theorem) is None and theorem.cases != range(0)
