"""The lemmas behind the bounds. docs/proofs/parking.md proves them at greater length."""

from nzero.language import Expr, Text, call, substitute
from nzero.notation import parse
from nzero.plugin import Lemma


def _prose(template: str) -> Text:
    """Text in which each $...$ is a formula."""
    parts = " ".join(template.split()).split("$")
    return tuple(_formula(part) if i % 2 else part for i, part in enumerate(parts))


def _formula(source: str) -> Expr:
    expr = parse(source, ["Q", "S", "R", "f", "g", "exp"])
    return substitute(expr, {"oo": call("oo"), "pi": call("pi")})


SHAPE = Lemma(
    "Shape of the parking generating function",
    _prose(
        """Let $Q(n, a)$ be the sum of $(1 + w)^area$ over the a-parking functions of length n. Put
        $z = T*exp(-T)$ and $y = 1/(1 - T)$. Then $Sum(Q(n, a)*z^n/n!, (n, 0, oo)) =
        exp(a*T)*Sum(R_r*w^r, (r, 0, oo))$, where $R_0 = 1$, $R_1 = a*(y - 1)*(y + a - 2)/2$, and
        for $r >= 1$ the coefficient $R_r$ is a polynomial in a, y and $1/y$ whose powers of y lie
        between $1 - r$ and $3*r - 1$."""
    ),
    _prose(
        """Let $x = 1 + w$. Removing the k entries equal to 1 gives $Q(n, a) =
        Sum(binomial(n, k)*x^(k*(k + 2*a - 3)/2)*Q(n - k, a + k - 1), (k, 0, n))$, which fixes Q
        from its values at $a = 0$. For $S(a) = x^binomial(a, 2)*Sum(R_r*w^r, (r, 0, oo))$ it says
        that $S(0) = 1$ and that $x^(1 - a)*S(a)$ is the mean of $S(a + J - 1)$, with J Poisson of
        mean T. Write $S_r$ for the coefficient of $w^r$, so $S_0 = 1$, and g for its derivative in
        a. By Taylor's formula, g is y times a sum of two kinds of terms:
        $binomial(1 - a, j)*S_i$ with $i = r - j$ and $j >= 1$, and, for $k >= 2$, the derivative
        of g of order $k - 1$ times $c_k/k!$, where $c_k$ is the k-th moment of $J - 1$, a
        polynomial of degree k in $T = 1 - 1/y$. The second kind lowers the degree in a, so there is
        a polynomial solution, and on monomials $a^i*y^m$ it raises neither $i + m$ nor $i - m$. By
        induction the first kind has $i + m <= 3*r - 1$ and $i - m <= r - 1$. Integrating from
        $a = 0$, every monomial of $S_r$ has $i >= 1$, $i + m <= 3*r$ and $i - m <= r$, so
        $1 - r <= m <= 3*r - 1$. Dividing by $x^binomial(a, 2)$ combines $S_0$, ..., $S_r$ with
        coefficients free of y. The case $r = 1$ gives $R_1$."""
    ),
)

SHAPE_IN_BRIEF = _prose(
    """With $z = T*exp(-T)$, the count, and its product with a factorial moment of the area, have
    exponential generating functions $exp(a*T)$ times a Laurent polynomial in
    $y = 1/(1 - T)$."""
)

CHECK = (
    "Compute Q(n, a), the sum of x^area, by the recurrence in the proof of the lemma on its shape."
    " Its derivatives at x = 1 give the count and the moments. Each formula must agree with them"
    " in its first cases. Any factorial moments that are listed are the area's, from the first."
)

LAGRANGE = Lemma(
    "Count and mean area",
    _prose(
        """There are $a*(a + n)^(n - 1)$ a-parking functions of length n, and their mean area is
        $E1 = n*(a - 2)/2 + Sum(n!/((n - j)!*(a + n)^(j - 1)), (j, 1, n))/2$."""
    ),
    _prose(
        """By Lagrange inversion the coefficient of $z^n$ in $f(T)$ is that of $T^n$ in
        $f(T)*(1 - T)*exp(n*T)$. Take $f(T) = exp(a*T)*R_0$ for the count, and
        $f(T) = exp(a*T)*R_1$ for the total area, where $(1 - T)*R_1$ is $a/2$ times
        $(a - 2)*T + Sum(T^j, (j, 1, oo))$."""
    ),
)

ZERO_TEST = Lemma(
    "Parking zero test",
    _prose(
        """Fix $r >= 1$. Say that a sequence lies in level d if, multiplied by the number of
        a-parking functions, its exponential generating function is $exp(a*T)$ times a combination
        of $y^(1 - r)$, ..., $y^d$. Then $n^i$ lies in level $Max(2*i - 1, 0)$ and $n^i*E1$ in level
        $2*i + 2$, and a sequence in level d is 0 if its first $d + r$ terms are."""
    ),
    _prose(
        """The sequences 1 and $E1$ belong to $R_0$ and $R_1$. Multiplying a sequence by n takes
        $y^m$ to $(y - 1)*(a*y^m + m*y^(m + 1))$, which raises the degree by at most 2, and that of
        a constant by 1. A combination of $y^(1 - r)$, ..., $y^d$ is $y^d$ times a polynomial in T
        of degree below $d + r$. As T is z plus higher powers, that polynomial is 0 if the first
        $d + r$ coefficients in z are."""
    ),
)
