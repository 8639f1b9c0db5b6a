"""Formulas with one large number in them: a degree, a period or a late step."""

from harness import Case, nzero


def _ends(term: str, seconds: int) -> Case:
    return Case(
        term, lambda folder: nzero("prove", "--term", term, expect="[proved"), f"under {seconds} s"
    )


CASES = [
    _ends("binomial(n, 3000)", 40),
    _ends("Sum(k^1000, (k, 1, n))", 5),
    _ends("Sum(harmonic(k)^12, (k, 1, n))", 30),
    _ends("Sum(floor(k/100)*Mod(n - k, 99), (k, 0, n))", 2),
    _ends("Sum(binomial(n, k), (k, 0, Max(n - 1400, 0)))", 5),
    _ends("Sum(binomial(n, k)^2*Max(n - 1400, 0), (k, 0, n))", 10),
    _ends("Sum(Max(k - 5000, 0)*(n - k), (k, 0, n))", 15),
    _ends("Product(k^5 + 3*k + 1, (k, 1, 40*n))", 5),
    _ends("Sum(1/(x + k)^3/(y + k), (k, 0, n))", 5),
]
