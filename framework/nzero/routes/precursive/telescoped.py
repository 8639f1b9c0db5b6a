"""A sum over k of a hypergeometric term in n and k, by creative telescoping.

The lines on which the summand or a certificate changes its nature cut the range into wedges and
strips. A strip has a fixed width, and its terms are written out. Inside a wedge the telescoping
identity holds at every point, so the sum over it obeys a recurrence with known boundary terms.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import gcd, lcm

from attrs import frozen
from flint import fmpq

from nzero.algebra import ONE, ZERO, Scalar, symbol
from nzero.algebra.operators import composed, degree_in, denominator, numerator
from nzero.algebra.polynomials import Coefficients, trimmed
from nzero.algebra.telescoping import MAX_DEGREE, telescoper
from nzero.errors import NoBound
from nzero.kernel.space import Lemma, Step
from nzero.language import (
    Expr,
    Iterated,
    N,
    Num,
    Sym,
    add,
    call,
    expression,
    free_names,
    mul,
    substitute,
)
from nzero.routes.precursive import rules
from nzero.routes.precursive.element import Element, Gamma, Power, Solution, gamma
from nzero.routes.precursive.region import (
    K_FORM,
    N_FORM,
    Affine,
    K,
    Pole,
    Ray,
    Split,
    Wedge,
    refusal,
)
from nzero.routes.precursive.witness import boundary_terms

_MOST_SHOWN = 4000  # characters of a certificate, expanded
_FARTHEST = 120  # Gamma values on the edges share an atom up to this distance
_ROUNDING = 4  # an edge at a limit is moved to a multiple of this

TELESCOPING = Lemma(
    "Creative telescoping",
    "Suppose that the sum over j of p_j(n) F(n + j, k) is G(n, k + 1) - G(n, k), with every value"
    " finite, for A(n) <= k <= B(n). Let S(n) be the sum of F(n, k) over that range. Then the sum"
    " of p_j(n) S(n + j) is G(n, B(n) + 1) - G(n, A(n)), plus the terms p_j(n) F(n + j, k) by"
    " which the ranges of n + j and of n differ.",
    "Sum the identity over the range of n; its right side telescopes. The range is kept a fixed"
    " distance away from every line on which F or G has a pole or changes its form, and the"
    " summands on and near those lines are added one by one.",
)


@frozen
class _Identity:
    """The sum of p[j] f(n + j step, k) is g(n, k + 1) - g(n, k), where g = `certificate` * f."""

    f: Element
    p: Coefficients
    certificate: Scalar
    step: int


@frozen
class _Edge:
    """The line k = floor(slope n) + c."""

    slope: fmpq
    c: int

    def at(self, n: Affine, ray: Ray) -> Affine:
        return ray.floor(n * self.slope) + self.c


def read_definite(expr: Iterated, low: Affine, high: Affine, ray: Ray) -> Element:
    """The sum from `low` to `high`, whose slopes differ, wedge by wedge."""
    body = substitute(expr.body, {expr.variable: Sym(K)})
    total, slope, uncounted = Element(), low.n, low
    while slope < high.n:
        wedge = Wedge(ray, slope)
        try:
            summand = rules.read(body, wedge)
        except Pole:
            # It may be undefined on the whole wedge: suspect an n at which that meets the range.
            first, last = _inside(wedge.walls, *_edges(wedge, low, high), N_FORM, ray)
            ray.require(last - first, _ROUNDING)
            raise ray.undefined(expr) from None
        parts = [
            (outer, _telescope_once(f, expr, wedge)) for outer, f in _hypergeometric_terms(summand)
        ]
        left, right = _edges(wedge, low, high)
        first, _ = _inside(wedge.walls, left, right, N_FORM, ray)
        total += _strip(expr, uncounted, first, ray)
        for outer, identity in parts:
            total += outer * _wedge_sum(identity, wedge.walls, left, right, expr, ray)
        slope, uncounted = right.slope, right.at(N_FORM, ray) + 1
    return total + _strip(expr, uncounted, high + 1, ray)


def _on_shared_atoms(element: Element, ray: Ray) -> Element:
    """The same value, with one Gamma atom for all the arguments that differ by an integer.

    Along a steep edge the arguments lie far apart, and the terms there must be seen to cancel.
    """
    total = Element()
    for monomial, weight in element.parts.items():
        term = Element.monomial({a: e for a, e in monomial if not isinstance(a, Gamma)})
        for atom, e in (pair for pair in monomial if isinstance(pair[0], Gamma)):
            form = atom.form
            seen = ray.tail.once(("edge", form - form.whole), list)
            seen.append(form)
            near = next(x for x in seen if abs(x.whole - form.whole) <= _FARTHEST)
            factor = gamma(form, ray, near)
            term *= (factor if e > 0 else factor.reciprocal(ray)) ** abs(e)
        total += term.scaled(weight)
    return total


def _strip(expr: Iterated, first: Affine, stop: Affine, ray: Ray) -> Element:
    """The sum for first <= k < stop; if `stop` is the smaller, minus the sum between them."""
    if (stop - first).c < 0:
        return _strip(expr, stop, first, ray).scaled(-ONE)
    total = sum(rules.written_out(expr, first, stop - first, ray), Element())
    return _on_shared_atoms(total, ray) if ray.tail.period > 1 else total


def _hypergeometric_terms(summand: Element) -> Iterator[tuple[Element, Element]]:
    """Each term, as a factor without k times a product of Gamma values and powers."""
    for monomial, weight in summand.parts.items():
        outer = {atom: e for atom, e in monomial if not isinstance(atom, Gamma | Power)}
        inner = {atom: e for atom, e in monomial if atom not in outer}
        if (modulus := lcm(*(int(atom.form.k.q) for atom in inner))) > 1:
            raise Split(modulus)
        yield Element.monomial(outer), Element.monomial(inner).scaled(weight)


def _telescope_once(f: Element, expr: Iterated, wedge: Wedge) -> _Identity:
    """With whole slopes, the identity and its walls are the same on every class of n."""
    if any(atom.form.n.q != 1 for monomial in f.parts for atom, _ in monomial):
        return _telescope(f, expr, wedge)

    def find() -> tuple[_Identity, list[Affine]]:
        own = Wedge(wedge, wedge.slope)
        return _telescope(f, expr, own), own.walls

    identity, walls = wedge.tail.once(f"identity {f.parts} {wedge.slope}", find)
    wedge.walls += [wall for wall in walls if wall not in wedge.walls]
    return identity


def _telescope(f: Element, expr: Iterated, wedge: Wedge) -> _Identity:
    """Find an identity, and check it. The check adds the walls inside which it holds."""
    ((monomial, weight),) = f.parts.items()
    if max(degree_in(p, K) for p in (numerator(weight), denominator(weight))) > MAX_DEGREE:
        raise refusal(expr, f"the summand has a degree above {MAX_DEGREE}")
    step = lcm(*(int(atom.form.n.q) for atom, _ in monomial))
    neighbours = f.at(N_FORM, K_FORM + 1, wedge), f.at(N_FORM + step, K_FORM, wedge)
    along_k, along_n = (e.parts[monomial] / weight for e in neighbours)
    p, certificate = telescoper(along_k, along_n, step, K)

    g = f.scaled(certificate)
    difference = g.at(N_FORM, K_FORM, wedge) - g.at(N_FORM, K_FORM + 1, wedge)
    for j, coefficient in enumerate(p):
        difference += f.at(N_FORM + j * step, K_FORM, wedge).scaled(coefficient)
    if difference or p[0] == 0 or p[-1] == 0 or not all(map(_is_polynomial_in_n, p)):
        raise refusal(expr, "the telescoping certificate failed its check")
    return _Identity(f, p, certificate, step)


def _is_polynomial_in_n(p: Scalar) -> bool:
    return isinstance(p, fmpq) or (K not in p.names and p.denominator.is_one())


def _edges(wedge: Wedge, low: Affine, high: Affine) -> tuple[_Edge, _Edge]:
    """Edges that clear the walls parallel to them, whatever the class of n, and are near any limit.

    A limit is rounded coarsely, so that the classes of n mostly share their edges.
    """
    walls, slope = wedge.walls, wedge.slope
    following = min([high.n, *(-w.n / w.k for w in walls if w.k < 0)])
    rounding = 1 - fmpq(1, slope.q)
    lows = [(-w.c / w.k + rounding).floor() + 1 for w in walls if w.n + w.k * slope == 0]
    highs = [(-w.c / w.k).ceil() - 1 for w in walls if w.n + w.k * following == 0]
    lows += [_ROUNDING * (low.c / _ROUNDING).round()] if slope == low.n else []
    highs += [_ROUNDING * (high.c / _ROUNDING).round()] if following == high.n else []
    return _Edge(slope, int(max(lows, default=0))), _Edge(following, int(min(highs, default=0)))


def _inside(
    walls: list[Affine], left: _Edge, right: _Edge, n: Affine, ray: Ray
) -> tuple[Affine, Affine]:
    """The two ends of a range. A linear form that is positive at both is positive between them."""
    first, last = left.at(n, ray), right.at(n, ray)
    ray.require(last - first, -1)
    if any(ray.sign(wall.at(n, end)) <= 0 for wall in walls for end in (first, last)):
        raise NoBound("the range of summation meets a pole of the telescoping certificate")
    return first, last


def _wedge_sum(
    identity: _Identity, walls: list[Affine], left: _Edge, right: _Edge, expr: Iterated, ray: Ray
) -> Element:
    """The sum of f(n, k) between two edges."""
    f, p, step = identity.f, identity.p, identity.step
    order = (len(p) - 1) * step

    def between(n: Affine, first: Affine, stop: Affine, ray: Ray) -> Element:
        count = int((stop - first).c.p)
        if abs(count) > rules.MAX_LINES:
            raise refusal(expr, "its limits move too fast")
        lines = (first + i for i in range(min(count, 0), max(count, 0)))
        return sum((f.at(n, k, ray) for k in lines), Element()).scaled(1 if count > 0 else -1)

    def boundary(m: Affine, ray: Ray) -> Element:
        n, g = m - order, f.scaled(identity.certificate)
        first, last = _inside(walls, left, right, n, ray)
        total = g.at(n, last + 1, ray) - g.at(n, first, ray)
        for j, coefficient in enumerate(p):
            later = n + j * step
            gained = between(later, last + 1, right.at(later, ray) + 1, ray)
            lost = between(later, first, left.at(later, ray), ray)
            total += (gained - lost).scaled(composed(coefficient, {"n": n.value}))
        return _on_shared_atoms(total, ray) if ray.tail.period > 1 else total

    def solve() -> Solution:
        operator = [ZERO] * (order + 1)
        operator[::step] = [composed(c, {"n": symbol("n") - order}) for c in reversed(p)]
        ray.tail.steps.append(_step(identity, left, right, expr))
        return Solution(name, trimmed(operator), None, boundary)

    # Whether a Gamma value needs a wall depends on the class of n modulo the step.
    name = f"wedge {f.parts} {left} {right} {ray.residue % gcd(step, ray.tail.period)}"
    return ray.tail.once(name, solve).term(N_FORM, ray)


def _step(identity: _Identity, left: _Edge, right: _Edge, expr: Iterated) -> Step:
    # The variable is called k, as in every witness, unless a parameter has that name.
    k = Sym(expr.variable if "k" in free_names(expr) else "k")

    def shown(value: Scalar) -> Expr:
        return expression(composed(value, {K: symbol(k.name)}), factored=True)

    def limit(edge: _Edge) -> Expr:
        line = expression(symbol("n") * edge.slope)
        return (line if edge.slope.q == 1 else call("floor", line)) + edge.c

    term, certificate = substitute(_formula(identity.f), {K: k}), shown(identity.certificate)
    p: list[Expr] = [Num(0)] * ((len(identity.p) - 1) * identity.step + 1)
    p[:: identity.step] = map(shown, identity.p)
    text: tuple[str | Expr, ...] = (
        *(
            "In ",
            expr,
            ", for ",
            call("Eq", Sym(expr.variable), k) if k.name != expr.variable else k,
        ),
        *(" from ", limit(left), " to ", limit(right)),
        *(", the summand has the hypergeometric term ", call("Eq", call("F", N, k), term)),
    )
    if len(str(identity.certificate)) > _MOST_SHOWN:
        text += (f". It obeys the telescoping identity of order {len(p) - 1} in the witness.",)
    else:
        left_side = add(*(c * call("F", N + j, k) for j, c in enumerate(p) if c != Num(0)))
        equation = call("Eq", left_side, call("G", N, k + 1) - call("G", N, k))
        where = call("Eq", call("G", N, k), certificate * call("F", N, k))
        text += (". It obeys ", equation, ", where ", where, ".")
    witness = {
        "kind": "telescoping",
        "variable": k,
        "term": term,
        "coefficients": p,
        "certificate": certificate,
        "low": limit(left),
        "high": limit(right),
        "boundary": boundary_terms(p, (limit(left), left.slope), (limit(right), right.slope), k),
    }
    return Step("telescoping", text, (), TELESCOPING, witness=witness)


def _formula(f: Element) -> Expr:
    """A product of Gamma values and powers, as an expression."""
    ((monomial, weight),) = f.parts.items()
    factors = (
        expression(atom.base) ** expression((atom.form * e).value)
        if isinstance(atom, Power)
        else call("factorial", expression(atom.form.value - 1)) ** e
        for atom, e in monomial
    )
    return mul(expression(weight, factored=True), *factors)
