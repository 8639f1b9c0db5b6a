"""Random true and subtly false claims, judged by the distribution itself."""

import random
from functools import cache
from math import perm

from flint import fmpq

import nzero
from nzero.errors import Undefined
from nzero.kernel import Formula
from nzero.language import compile_expression, plain
from nzero.notation import parse
from nzero_parking import area_polynomial, sum_polynomial

LAST = 30  # past every N0, break and pole below


@cache
def moment(statistic, kind, order, n, a):
    polynomial = (area_polynomial if statistic == "area" else sum_polynomial)(n, a)
    if kind == "factorial" or order == 1:
        return fmpq(sum(perm(k, order) * c for k, c in enumerate(polynomial)), polynomial(1))
    centre = moment(statistic, "raw", 1, n, a) if kind == "central" else fmpq(0)
    p, q = centre.p, centre.q
    total = sum((k * q - p) ** order * c for k, c in enumerate(polynomial))
    return fmpq(total, polynomial(1) * q**order)


def addition(rng, a, start):
    """Something that is 0 on many first terms, or on all of them."""
    m, c = rng.randint(3, 26), rng.randint(0, 3)
    mean = f"(n*({a}-2) + Sum(binomial(n, j)*j!/({a}+n)^(j-1), (j, 1, n-{c // 2})))/2"
    zero = rng.choice(
        [
            f"binomial(n, {m})",
            f"Product(n-k, (k, {start}, {m}))",
            f"Max(n-{m}, 0)",
            f"floor(n/{m})",
            f"Piecewise((1, n = {m}), (0, True))",
            f"0/(n-{m})",
            f"0*({m}-n)!",
            f"0^Abs(n-{m})",
            f"Sum(1/k!, (k, {m}, n))",
            f"Sum(k, (k, {m}, n))",
            f"E1 - {mean}",
            f"(n+{c})!/n! - Product(n+k, (k, 1, {c}))",
            f"Product(k-{c}, (k, {c + 1}, n))*(n-{c}+1) - (n-{c}+1)!",
            f"(-6)^(2n) - 4^n*9^(n+{c // 3})",
            f"Product(n-{m}, (k, {c}, n)) - (n-{m})^(n-{c}+1)",
            f"binomial(n, n-{c}) - binomial(n, {c})",
            f"Sum(k*2^k/k!, (k, {c}, n)) - 2*Sum(2^k/k!, (k, {max(c - 1, 0)}, n-1))",
        ]
    )
    weight = rng.choice(["1", "E1", "E1^2", f"{a}^7", "n^5*E1", "1/n!", f"1/({a}+n)^n", "2^n"])
    return f"({zero})*{weight}"


def check(seed):
    rng = random.Random(seed)
    params = {
        "statistic": rng.choice(["area", "area", "sum"]),
        "kind": rng.choice(["factorial", "raw", "central"]),
        "moment": rng.randint(1, 3),
        "a": rng.choice([1, 1, 3, "a"]),
    }
    start, a = rng.choice([0, 0, 2, 3]), 3 if params["a"] == "a" else params["a"]
    true = plain(nzero.prove(problem="parking", params=params).form(Formula).statement.expr)
    claim = f"{true} + {addition(rng, params['a'], start)}"
    function = compile_expression(parse(claim), ["n", "a", "E1"])

    def holds(n):
        actual = moment(params["statistic"], params["kind"], params["moment"], n, a)
        try:
            return function(n, a, moment("area", "raw", 1, n, a)) == actual
        except Undefined:
            return False

    failures = [n for n in range(start, LAST) if not holds(n)]
    result = nzero.prove(problem="parking", params=params, claim=claim, from_=start)
    if not failures:
        assert result.status == "proved", claim
        return
    assert (result.status, result.counterexample["n"]) == ("refuted", failures[0]), claim
    assert result.valid_from in (None, failures[-1] + 1), claim
    assert result.valid_from != LAST, claim


def test_random_claims(request):
    for seed in range(request.config.getoption("--campaign") // 3):
        check(seed)
