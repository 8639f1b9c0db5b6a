"""Sums at the edges of the route: where it meets the single-sum rules, and where values fail."""

import nzero


def test_a_master_sum_is_a_constant_factor_in_a_telescoped_sum():
    cubes, other = "Sum(binomial(n, j)^3, (j, 0, n))", "Sum(binomial(n, k)*lucas(k), (k, 0, n))"
    # The square root leaves the outer sum to the single-sum rules.
    term = f"Sum(binomial(n, k)*sqrt(2)^(2k)*{cubes}, (k, 0, n)) + {other}"
    result = nzero.prove(term=term, claim=f"3^n*{cubes} + lucas(2n)")
    assert result.to_json()["status"] == "proved"
