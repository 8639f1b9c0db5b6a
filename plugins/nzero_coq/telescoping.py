"""The recurrence of a sum of a hypergeometric term F(n, k), by Zeilberger's certificate G.

    p0 F(n, k) + p1 F(n + 1, k) + ... = G(n, k + 1) - G(n, k)

This is summed over a core of k where every binomial has a natural top and no divisor is 0. The
few terms outside the core, and G at its ends, are formulas in n. An upper limit floor(...) has no
such formulas, so there F and G must be 0 past the limit.
"""

from collections import Counter
from itertools import product

from attrs import frozen
from flint import fmpq

from nzero.algebra import ZERO, Scalar, parameters_of, symbol
from nzero.algebra.operators import (
    common_denominator,
    denominator,
    irreducible_factors,
    shifted,
    with_integer_coefficients,
)
from nzero.algebra.telescoping import telescoper
from nzero.language import Call, Expr, Iterated, N, Sym, add, call, evaluate, expression, mul
from nzero_coq.atoms import Atoms, calculated
from nzero_coq.domains import Anywhere, Strip, Tail
from nzero_coq.printing import is_polynomial, over_integer
from nzero_coq.setting import Script
from nzero_coq.syntax import Refused, lemma, listing, whole

MAX_MARGIN = 3  # terms left out of the core at either end, beyond those that the shifts need
MAX_OUTSIDE = 24  # terms outside the core, at one end of one sum

K = Sym("k")
_n, _k = symbol("n"), symbol("k")


def limit_of(expr: Expr) -> Scalar:
    if is_polynomial(expr):
        value, bottom = over_integer(expr)
        if bottom == 1 and isinstance(shifted(value, 1) - value, fmpq):
            return value
    raise Refused("a sum's limit is not linear in n")


def difference_lemma(
    name: str, term: Expr, weights: list[Scalar], certificate: Expr, strip: Strip, script: Script
) -> int:
    """Add the certificate, and the lemma that it telescopes on the strip. Return its first n."""

    def gap(atoms: Atoms) -> Scalar:
        terms = (p * atoms.value(term, {"n": _n + j, "k": _k}) for j, p in enumerate(weights))
        total = sum(terms, atoms.value(certificate))
        return total - atoms.value(certificate, {"n": _n, "k": _k + 1})

    atoms, left = calculated(script.laws, lambda: Strip(strip.start, strip.low, strip.high), gap)
    if left != 0:
        raise Refused("the certificate of a sum does not telescope")
    printer = script.printer("k")
    summands = " + ".join(
        f"({atoms.show(p)}) * {name}_term {printer.index(N + j)} k" for j, p in enumerate(weights)
    )
    statement = f"{summands} == {name}_certificate n (k + 1) - {name}_certificate n k"
    steps = ["intro inside.", *atoms.steps(), f"unfold {name}_term, {name}_certificate. algebra."]
    script.parts += [
        f"Definition {name}_certificate (n k : Z) : Q := {printer.show(certificate)}.",
        lemma(f"{name}_step n k", f"({atoms.domain.condition()})%Z -> {statement}", steps),
    ]
    return atoms.domain.start


def _certificate(term: Expr, script: Script) -> tuple[list[Scalar], Expr]:
    """The polynomials p and the formula G."""

    def formally(points: list[tuple[int, int]]) -> tuple[Atoms, list[Scalar]]:
        return calculated(
            script.laws,
            lambda: Anywhere(0),
            lambda atoms: [atoms.value(term, {"n": _n + i, "k": _k + j}) for i, j in points],
        )

    _, (here, next_k, next_n) = formally([(0, 0), (0, 1), (1, 0)])
    if here == 0 or parameters_of([next_k / here, next_n / here]) - {"n", "k"}:
        raise Refused("a summand is not hypergeometric, nor does it separate into n and k")
    found, ratio = telescoper(next_k / here, next_n / here, 1, "k")
    weights = list(with_integer_coefficients([p * common_denominator(found) for p in found]))
    atoms, (here, *_) = formally([(j, 0) for j in range(len(weights))])
    value = ratio * here * weights[-1] / found[len(weights) - 1]
    return weights, _without_poles(value, atoms)


def _without_poles(value: Scalar, atoms: Atoms) -> Expr:
    """The formula for a value, using that per_factorial(m)/(m + 1) = per_factorial(m + 1)."""
    taken: Counter[Expr] = Counter()
    for name, atom in atoms.named.items():
        if not (isinstance(atom, Call) and atom.name == "per_factorial"):
            continue
        while name in parameters_of([value]) - parameters_of([denominator(value)]):
            index, value = evaluate(atom.args[0]), value / symbol(name)
            while any(
                isinstance(pole / (index + 1), fmpq)
                for pole, _ in irreducible_factors(denominator(value))
            ):
                index += 1
                value *= index
            taken[call("per_factorial", expression(index))] += 1
    return mul(atoms.formula(value), *(atom**count for atom, count in taken.items()))


@frozen
class _Sum:
    name: str
    term: Expr
    low: Scalar
    high: Scalar  # if it has a fraction, it is rounded down
    weights: list[Scalar]
    certificate: Expr

    @property
    def bottom(self) -> int:
        return over_integer(expression(self.high))[1]

    @property
    def shifts(self) -> range:
        return range(len(self.weights))


def telescoping_law(total: Iterated, name: str, script: Script, start: int) -> None:
    match total.high:
        case Call("floor", (argument,)):
            top, bottom = over_integer(argument)
            high = limit_of(expression(top)) / bottom
        case _:
            high = limit_of(total.high)
    found = _Sum(name, total.body, limit_of(total.low), high, *_certificate(total.body, script))
    refusals = []
    for before, after in sorted(product(range(MAX_MARGIN + 1), repeat=2), key=sum):
        size = len(script.parts)
        try:
            return _law_with_margins(found, before, after, script, start)
        except Refused as refusal:
            del script.parts[size:]
            refusals.append(refusal)
    raise refusals[0]


def _extreme(limit: Scalar, shifts: range, sign: int) -> Scalar:
    """The greatest of limit(n + j) if `sign` is 1, and the least if it is -1."""
    return max((shifted(limit, j) for j in shifts), key=lambda moved: sign * (moved - limit))


def _law_with_margins(total: _Sum, before: int, after: int, script: Script, start: int) -> None:
    name, index = total.name, script.printer().index
    rounded = total.bottom > 1
    low = _extreme(total.low, total.shifts, 1) + before
    high = _extreme(total.high, total.shifts, 1 if rounded else -1) + (after if rounded else -after)
    tail = Tail(start)
    if not tail.is_natural(_extreme(total.high, total.shifts, -1) - after - low):
        raise Refused("a sum has too few terms")
    strip = Strip(tail.start, low, high)
    late = difference_lemma(name, total.term, total.weights, total.certificate, strip, script)
    first = index(expression(low))
    last = index(call("floor", expression(high)) if rounded else expression(high))

    # Each piece is (weight, formula, n, k). They add up to the right side of the law.
    pieces = [(-fmpq(1), total.certificate, _n, low)]
    splitting = []
    if rounded:
        past = Strip(late, high + fmpq(1, total.bottom), high + 1)
        late = _vanishing(
            f"{name}_end", f"{name}_certificate n", total.certificate, 0, past, script
        )
        splitting.append(f"rewrite ({name}_end n ({last} + 1)) in total by limits.")
    else:
        pieces.append((fmpq(1), total.certificate, _n, high + 1))
    for j, p in enumerate(total.weights):
        own_low, own_high = shifted(total.low, j), shifted(total.high, j)
        term = f"{name}_term {index(N + j)}"
        if rounded and own_high != high:
            past = Strip(late, own_high + fmpq(1, total.bottom), high)
            late = _vanishing(f"{name}_past{j}", term, total.term, j, past, script)
            splitting.append(
                f"rewrite (Sum_widen {last} ({term})) by (limits || (intros;"
                f" apply {name}_past{j}; limits))."
            )
        below = whole(low - own_low, "a limit")
        above = 0 if rounded else whole(own_high - high, "a limit")
        if max(below, above) > MAX_OUTSIDE:
            raise Refused("a sum's limit grows too fast with n")
        outside = [*(own_low + i for i in range(below)), *(high + 1 + i for i in range(above))]
        pieces += [(p, total.term, _n + j, k) for k in outside]
        splitting += [
            f"rewrite (Sum_core {below} {above} {first} {last} ({term})) by limits.",
            f"set (core{j} := Sum ({term}) {first} {last}) in *. clearbody core{j}.",
        ]

    def ends(atoms: Atoms) -> Scalar:
        return sum((p * atoms.value(f, {"n": n, "k": k}) for p, f, n, k in pieces), ZERO)

    atoms, value = calculated(script.laws, lambda: Tail(late), ends)
    parts = listing(
        f"({atoms.show(p)}, {name}_term {index(N + j)})" for j, p in enumerate(total.weights)
    )
    steps = [
        f"intro late. unfold {name}.",
        f"unshelve epose proof (creative_telescoping {parts} ({name}_certificate n)"
        f" {first} {last} _ _) as total; [limits| |].",
        f"{{ intros k inside. rewrite <- {name}_step by limits. cbn [mixture]. ring. }}",
        "cbn [mixture] in total.",
        *splitting,
        f"cbn [terms]. unfold {name}_term, {name}_certificate in *.",
        *atoms.steps(),
        "rearranged total.",
    ]
    left = add(
        *(expression(p, factored=True) * call(name, N + j) for j, p in enumerate(total.weights))
    )
    script.law(name, left, atoms.formula(value), atoms.domain.start, steps, total.shifts)


def _vanishing(
    name: str, function: str, formula: Expr, shift: int, strip: Strip, script: Script
) -> int:
    """Add the lemma that a function of k is 0 on a strip. Return its first n."""
    atoms, value = calculated(
        script.laws,
        lambda: Strip(strip.start, strip.low, strip.high),
        lambda atoms: atoms.value(formula, {"n": _n + shift, "k": _k}),
    )
    if value != 0:
        raise Refused("a sum's upper limit is rounded, and its terms do not vanish past it")
    steps = ["intro inside.", *atoms.steps(), f"unfold {function.split()[0]}. algebra."]
    statement = f"({atoms.domain.condition()})%Z -> {function} k == 0"
    script.parts.append(lemma(f"{name} n k", statement, steps))
    return atoms.domain.start
