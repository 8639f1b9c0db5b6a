"""The theorems of chapter 3, and the refusal of bad input."""

import pytest
import sympy
from flint import fmpq_poly
from sympy import Rational, sqrt

import nzero
from nzero.algebra import symbol
from nzero.algebra.decimals import decimal
from nzero.errors import BadInput, TooLarge
from nzero.language import sympy_string
from nzero.registry import default_registry
from nzero.routes.ratio.poles import Pole

n, t, v = sympy.symbols("n t v")


def prove(claim=None, **given):
    return nzero.prove(problem="spanning-trees", params=given, claim=claim)


def terms(how_many, **given):
    return nzero.terms(problem="spanning-trees", params=given, count=how_many)


def corollary(result, name):
    return sympy.sympify(sympy_string(next(c.value for c in result.corollaries if c.name == name)))


def order(result):
    return len(result.recurrence["coefficients"]) - 1


def close(x, y):
    return abs(sympy.N(x - y, 30)) < 1e-12


@pytest.mark.parametrize(("k", "expected"), list(enumerate([1, 2, 4, 8, 16, 32, 48, 128], 1)))
def test_orders_of_the_grids(k, expected):
    result = prove(graph=f"path({k})")
    assert (result.status, order(result)) == ("proved", expected)


@pytest.mark.parametrize(
    ("given", "sharp"),
    [
        ({"graph": "path(5)"}, 16),
        ({"graph": "complete(9)"}, 9),
        ({"graph": "star(6)"}, 10),
        ({"graph": "path(3)", "product": "cycle"}, 18),
        ({"graph": "path(4)", "count": "two-forests"}, 28),
        ({"graph": "path(3)", "product": "strong"}, 4),
    ],
    ids=str,
)
def test_the_bound_is_met(given, sharp):
    registry = default_registry()
    spec = next(nzero.load({"problem": "spanning-trees", "params": given}))
    assert registry.problems[spec.problem].build(spec.params).bound().space.order == sharp
    assert order(prove(**given)) == sharp


@pytest.mark.parametrize("product", ["path", "cycle"])
@pytest.mark.parametrize("count", ["trees", "two-forests"])
def test_the_two_routes_agree(product, count):
    given = {"graph": "path(3)", "product": product, "count": count}
    first, second = prove(**given), prove(**given, method="partitions")
    assert first.status == second.status == "proved"
    assert first.verdict.statement == second.verdict.statement


@pytest.mark.parametrize("method", ["eigenvalues", "partitions"])
def test_a_claim_that_is_right_for_30_terms_is_refuted(method):
    result = prove({"gf": "t/(1 - 4t + t^2) + t^31"}, graph="path(2)", method=method)
    assert (result.status, result.counterexample["n"]) == ("refuted", 31)


def test_theorem_3_15():
    a, b = 3 * v**2 + 8 * v + 4, 10 * v**2 + 16 * v + 6
    expected = v**2 * (t - t**3) / (1 - a * t + b * t**2 - a * t**3 + t**4)
    assert sympy.cancel(prove(graph="path(3)", weight="v").gf - expected) == 0


@pytest.mark.parametrize(
    ("k", "factor"), [(1, 1), (2, 1 - t), (3, 1 - 8 * t + 17 * t**2 - 8 * t**3 + t**4)]
)
def test_the_extra_factor_of_the_forests(k, factor):
    result = prove(graph=f"path({k})", count="two-forests")
    assert corollary(result, "denominator-factor") == factor


def test_the_resistance_of_a_grid():
    result = prove(graph="path(3)", count="resistance")
    assert result.status == "proved"
    assert result.to_json()["ratio"]["expression"] == "Symbol('forests')/Symbol('trees')"
    assert corollary(result, "slope") == Rational(1, 3)
    assert corollary(result, "constant") == sqrt(5) / 2 + sqrt(21) / 18 - 1
    assert corollary(result, "doyle") == Rational(10, 9)
    assert prove(graph="path(1)", count="resistance").formula == n - 1


@pytest.mark.parametrize(
    "given",
    [
        {"graph": "path(4)", "count": "resistance"},
        {"graph": "cycle(7)", "count": "resistance", "weight": "3/2"},
        {"graph": "star(4)", "count": "resistance", "terminals": [[1, "n"], [3, "n"]]},
        {"graph": "path(3)", "count": "resistance", "product": "cycle"},
        {
            "graph": "path(2)",
            "count": "resistance",
            "product": "cycle",
            "terminals": [[1, 1], [2, 1]],
        },
        {"graph": "path(3)", "count": "resistance", "product": "strong"},
        {"graph": "path(3)", "moment": 3, "product": "strong"},
        {"graph": "path(3)", "moment": 2, "count": "two-forests"},
        {"graph": "path(2)", "moment": 4, "count": "two-forests", "product": "cycle"},
        {"graph": "path(4)", "moment": 4},
        {"graph": "cycle(7)", "moment": 2},
        {"graph": "complete(4)", "moment": 3, "kind": "factorial", "weight": 2},
        {"graph": "path(3)", "moment": 2, "kind": "raw", "product": "cycle"},
    ],
    ids=str,
)
def test_asymptotics_match_a_distant_term(given):
    assert close(corollary(prove(**given), "asymptotic").subs(n, 70), terms(70, **given)[-1])


def test_theorem_3_17():
    mean, variance, third, fourth = (prove(graph="path(2)", moment=r) for r in (1, 2, 3, 4))
    assert {result.status for result in (mean, variance, third, fourth)} == {"proved"}
    spread = sqrt(3) * n - 1
    assert sympy.expand(corollary(mean, "asymptotic") - (n / sqrt(3) + Rational(1, 3))) == 0
    assert sympy.expand(corollary(variance, "asymptotic") - spread / 9) == 0
    for size in (2, 3, 40):
        assert close(*(x.subs(n, size) for x in (corollary(third, "skewness"), -(spread**-1.5))))
        assert close(*(x.subs(n, size) for x in (corollary(fourth, "kurtosis"), 3 - 3 / spread)))


@pytest.mark.parametrize(
    ("kind", "expected"), [("raw", "5/2"), ("factorial", "1"), ("central", "1/4")]
)
@pytest.mark.parametrize("weight", [1, "v"])
def test_kinds_of_moment(kind, expected, weight):
    # The four trees of a square have 1, 1, 2 and 2 vertical edges.
    assert terms(2, graph="path(2)", moment=2, kind=kind, weight=weight)[1] == Rational(expected)


def test_any_labels_and_opposite_corners():
    shuffled = [["mid", "no"], [[0, 1], "mid"]]
    expected = terms(5, graph="path(3)", count="resistance")
    assert terms(5, graph=shuffled, count="resistance") == expected
    assert terms(5, graph=shuffled, count="resistance", terminals=[[0, 1], "no"]) == expected


@pytest.mark.parametrize(
    ("given", "error", "cause", "line"),
    [
        ("graph: [[1, 2], [3, 4]]", BadInput, "not connected: no path joins 1 and 3", 3),
        ("graph: []", BadInput, "needs from 1", 3),
        ("graph: [[1, 2, 3]]", BadInput, "two vertices", 3),
        ("graph: path(0)", BadInput, "number of vertices", 3),
        ("graph: path(k)", BadInput, "number of vertices", 3),
        ("graph: 4", BadInput, "a graph is", 3),
        ("graph: path(10^9)", TooLarge, "100 vertices", 3),
        ("graph: path(14)", TooLarge, "the limit is 4,096", 3),
        ("graph: path(100)", TooLarge, "the limit is 4,096", 3),
        ("count: resistance\n  graph: path(11)", TooLarge, "the limit is 4,096", 4),
        ("graph: path(9)\n  product: strong", TooLarge, "states", 3),
        ("graph: path(9)\n  weight: v", TooLarge, "not a rational number", 3),
        ("graph: path(2)\n  weight: n", BadInput, "the name n", 4),
        ("graph: path(2)\n  weight: -1\n  moment: 1", BadInput, "positive", 4),
        ("graph: path(2)\n  kind: raw", BadInput, "needs a `moment`", 4),
        ("graph: path(2)\n  moment: 1\n  count: resistance", BadInput, "no moments", 4),
        ("graph: path(2)\n  terminals: [1, 2]", BadInput, "only two-forests", 4),
        ("graph: path(2)\n  terminals: [1, 3]\n  count: resistance", BadInput, "vertex '3'", 4),
        ("graph: path(2)\n  terminals: [1, [1, 1]]\n  count: resistance", BadInput, "same", 4),
        ("graph: path(2)\n  method: eigenvalues\n  product: strong", BadInput, "partitions", 4),
    ],
)
def test_bad_input_names_its_line(given, error, cause, line):
    with pytest.raises(error, match=cause) as caught:
        nzero.prove(f"problem: spanning-trees\nparams:\n  {given}\n")
    assert caught.value.where.line == line


@pytest.mark.parametrize(
    "given",
    [
        {"graph": "path(4)", "weight": "v"},
        {"graph": "path(3)", "count": "resistance"},
        {"graph": "path(2)", "moment": 4},
    ],
    ids=str,
)
def test_figures_draw(given):
    from matplotlib.figure import Figure

    (picture,) = default_registry().figures(prove(**given))
    picture.draw(canvas := Figure())
    assert canvas.axes[0].has_data()


def test_decimals_survive_a_constant_beyond_the_range_of_floats():
    root_two = Pole(fmpq_poly([-2, 0, 1]), 1)
    assert decimal(root_two.rounded(symbol("r") * 10**400), 3) == "1.41e+400"


def about(**given):
    (text,) = (
        c["text"] for c in prove(**given).to_json()["corollaries"] if c["name"] == "asymptotic"
    )
    return text.partition("which is about ")[2].removesuffix(".")


def test_an_exact_zero_shows_no_digits():
    assert about(graph="path(2)", moment=2, kind="raw") == "0.333333 n^2 + 0.57735 n"


@pytest.mark.parametrize("kind", ["raw", "central", "factorial"])
@pytest.mark.parametrize(
    "given",
    [
        {"graph": "path(2)", "moment": 4},
        {"graph": "path(2)", "moment": 3, "weight": "10^-9"},
        {"graph": "cycle(5)", "moment": 2, "product": "cycle"},
    ],
)
def test_decimals_are_the_exact_coefficients_rounded(given, kind):
    exact = sympy.Poly(sympy.expand(corollary(prove(kind=kind, **given), "asymptotic")), n)
    shown = sympy.Poly(
        sympy.sympify(
            about(kind=kind, **given).replace(" n", "*n").replace("+*", "+").replace("-*", "-")
        ),
        n,
    )
    assert shown.monoms() == exact.monoms()
    for x, y in zip(shown.coeffs(), exact.coeffs(), strict=True):
        assert abs(x / y.evalf(30) - 1) < 5e-6


def test_decimals_survive_cancellation():
    root_two, r = Pole(fmpq_poly([-2, 0, 1]), 1), symbol("r")
    assert decimal(root_two.rounded((r - 1) ** 1000), 6) == f"{(sqrt(2) - 1).evalf(30) ** 1000:.5e}"
    assert root_two.rounded(r**2 - 2) == 0


def test_the_weight_is_not_named_as_the_number_of_vertical_edges():
    with pytest.raises(BadInput, match="the name X"):
        nzero.prove(problem="spanning-trees", params={"graph": "path(2)", "weight": "X"})
