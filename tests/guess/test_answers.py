"""What `guess` finds."""

import random
from fractions import Fraction
from math import comb, factorial, prod

import pytest
import sympy
from flint import fmpq, fmpq_poly

import nzero
from nzero.algebra import ONE
from nzero.kernel import Conjecture, Refutation, settle
from nzero.language import compile_expression
from nzero.notation import parse
from nzero.plugin import KnownTerms
from nzero.routes.algebraic import AlgebraicEquation


def terms_of(term, count, offset=0):
    return list(map(compile_expression(parse(term)), range(offset, offset + count)))


def predicted(terms, **options):
    """The result from all but the last five terms, which it must predict."""
    found = nzero.guess(terms[:-5], **options).to_json()
    assert found["status"] == "conjectured"
    assert found["next"] == [str(term) for term in terms[-5:]]
    return found


def same(first, second):
    return sympy.expand(sympy.sympify(first) - sympy.sympify(second)) == 0


def root(step, count):
    """The series with F = step(t, F), where each step fixes one more term."""
    series = fmpq_poly()
    for _ in range(count):
        series = step(fmpq_poly([0, 1]), series).truncate(count)
    return [series[n] for n in range(count)]


@pytest.mark.parametrize(
    ("term", "count", "ansatz", "formula"),
    [
        ("7", 4, "polynomial", "7"),
        ("0", 6, "polynomial", "0"),
        ("(-2)^n", 5, "c-finite", "(-2)**n"),
        ("fibonacci(n + 1)", 6, "c-finite", "fibonacci(n + 1)"),
        ("1/(n + 1)", 7, "p-recursive", "1/(n + 1)"),
        ("1/((n + 1)*(n + 1000))", 10, "p-recursive", "1/((n + 1)*(n + 1000))"),
        ("n!", 7, "p-recursive", "factorial(n)"),
        ("catalan(n)", 7, "p-recursive", "binomial(2*n, n)/(n + 1)"),
        ("binomial(30, n)", 9, "p-recursive", "binomial(30, n)"),
        ("binomial(1/3, n)", 9, "p-recursive", "binomial(1/3, n)"),
        ("(n - 13)*n!", 12, "p-recursive", "(n - 13)*factorial(n)"),
        ("Product(k^2 + 1, (k, 1, n))", 10, "p-recursive", "Product(k**2 + 1, (k, 1, n))"),
        ("n!*(2^62 - 57)^n", 9, "p-recursive", f"{2**62 - 57}**n*factorial(n)"),
    ],
)
def test_closed_forms(term, count, ansatz, formula):
    found = predicted(terms_of(term, count + 5))
    assert (found["ansatz"], found["formula"], found["valid_from"]) == (ansatz, formula, 0)


@pytest.mark.parametrize("seed", range(16))
def test_a_hypergeometric_term_gets_a_formula_that_sympy_evaluates(seed):
    rng = random.Random(seed)

    def factors():
        linear = [(rng.randint(1, 7), rng.randint(1, 3)) for _ in range(rng.randint(1, 3))]
        return [fmpq_poly(list(p)) for p in linear + [(rng.randint(1, 3), 0, 1)] * (seed % 5 == 0)]

    above, below, offset = prod(factors()) * rng.choice([1, -2]), prod(factors()), seed % 3
    terms = [fmpq(3, 2)]
    for n in range(offset + 1, offset + 25):
        terms.append(terms[-1] * above(n) / below(n))
    found = predicted(terms, offset=offset)
    formula = sympy.sympify(found["formula"])
    assert found["valid_from"] == offset
    for i in (0, 1, 24):
        assert str(formula.subs("n", offset + i).doit()) == str(terms[i])


@pytest.mark.parametrize("seed", range(25))
def test_a_random_recurrence_is_recovered(seed):
    rng = random.Random(seed)
    order, degree, irregular = rng.randint(2, 4), rng.randint(1, 3), rng.choice([0, 0, 4])
    ps = [fmpq_poly([rng.randint(1, 9) for _ in range(degree + 1)]) for _ in range(order + 1)]
    terms = [fmpq(rng.randint(1, 99)) for _ in range(order + irregular)]
    while (n := len(terms)) < (order + 1) * (degree + 2) + 2 * irregular + 7:
        terms.append(-sum(ps[i](n) * terms[n - i] for i in range(1, order + 1)) / ps[0](n))
    recurrence = predicted(terms)["recurrence"]
    assert (len(recurrence["coefficients"]) - 1, recurrence["from"]) == (order, order + irregular)


def test_the_least_operator_may_have_more_unknowns_than_there_are_terms():
    terms = [sum(comb(n, k) ** 10 for k in range(n + 1)) for n in range(235)]
    coefficients = predicted(terms)["recurrence"]["coefficients"]
    assert (len(coefficients) - 1, sympy.degree(sympy.sympify(coefficients[0]))) == (5, 41)


def test_labelled_objects_need_few_terms():
    permutations = [1]  # with no cycle longer than 5
    for n in range(1, 22):
        lengths = range(1, min(n, 5) + 1)
        permutations.append(sum(prod(range(n - k + 1, n)) * permutations[n - k] for k in lengths))
    coefficients = predicted(permutations)["recurrence"]["coefficients"]
    assert coefficients[0] == "1" and same(coefficients[5], "-(n - 1)*(n - 2)*(n - 3)*(n - 4)")


@pytest.mark.parametrize(
    ("terms", "counts"),
    [
        (terms_of("binomial(n + 20, 20)", 60), (8, 20, 60)),
        (terms_of("n*2^n + Mod(n, 2)", 40), (12, 13, 40)),
        (terms_of("Sum((binomial(n, k)*binomial(n + k, k))^2, (k, 0, n))", 170), (16, 30, 170)),
        (terms_of("n! + n^5*2^n", 70), (30, 70)),
        (root(lambda t, f: 1 + t * f + t**2 * f**2, 40), (9, 12, 40)),
        (root(lambda t, f: 1 + t * f**2 + t**2 * f**5, 160), (24, 60, 160)),
    ],
)
def test_more_terms_do_not_change_the_answer(terms, counts):
    keys = ("ansatz", "formula", "valid_from", "gf", "recurrence", "algebraic")
    first, *others = (nzero.guess(terms[:count]).to_json() for count in counts)
    assert first["status"] == "conjectured"
    for other in others:
        assert [other.get(key) for key in keys] == [first.get(key) for key in keys]
        assert other["spare"] > first["spare"]


def test_a_short_equation_is_preferred_to_a_long_recurrence():
    found = predicted(root(lambda t, f: sum((t * f) ** j for j in range(1, 7)) + 1, 125))
    assert found["ansatz"] == "algebraic" and found["recurrence"]
    assert same(found["algebraic"], " + ".join(f"(t*F)**{j}" for j in range(7)) + " - F")


@pytest.mark.parametrize(
    ("terms", "offset", "equation"),
    [
        (terms_of("catalan(n)", 14), 0, "t*F**2 - F + 1"),
        (terms_of("catalan(n)", 14), 1, "F**2 - F + t"),
        (terms_of("catalan(n)", 14), -1, "t**3*F**2 - t*F + 1"),
        ([0, 0, *terms_of("catalan(n)", 14)], 0, "F**2 - t*F + t**3"),
        (terms_of("fibonacci(n)", 14), 0, "(1 - t - t**2)*F - t"),
        # dP/dF is 0 at t = 0, so the last terms show late in the equation.
        ([1, 0, *terms_of("binomial(1/2, n)", 30)], 0, "(F - 1)**2 - t**4*(1 + t)"),
    ],
)
def test_algebraic_equations(terms, offset, equation):
    assert same(predicted(terms, offset=offset, ansatz="algebraic")["algebraic"], equation)
    spoilt = [*terms[:-1], terms[-1] + 1]
    assert nzero.guess(spoilt, offset, "algebraic").status == "unknown"


def test_the_kernel_finds_where_an_equation_first_fails():
    equation = AlgebraicEquation(((ONE,), (-ONE,), (0 * ONE, ONE)), 0)
    terms = terms_of("catalan(n)", 60)
    assert isinstance(settle(KnownTerms(terms, 0), equation), Conjecture)
    terms[57] += 1
    verdict = settle(KnownTerms(terms, 0), equation)
    assert isinstance(verdict, Refutation) and verdict.counterexample.at == {"n": parse("57")}


def test_an_irregular_start_is_left_out():
    found = predicted([factorial(n) + (n == 3) for n in range(25)])
    assert (found["formula"], found["valid_from"]) == ("factorial(n)", 4)
    assert found["recurrence"]["from"] == 5


def test_a_prediction_stops_at_a_pole():
    found = nzero.guess([Fraction(1, 12 - n) for n in range(10)]).to_json()
    assert found["next"] == ["1/2", "1"]


@pytest.mark.parametrize("term", ["2^n", "n!", "fibonacci(n)"])
def test_a_huge_offset(term):
    predicted(terms_of(term, 17), offset=10**9)


def test_terms_may_be_text_or_any_exact_numbers():
    assert nzero.guess("3 9\n4 16\n5 25\n6 36\n7 49\n8 64\n").to_json()["formula"] == "n**2"
    mixed = [1, Fraction(1, 2), "1/4", sympy.Rational(1, 8), fmpq(1, 16)]
    assert nzero.guess(iter(mixed)).to_json()["next"][0] == "1/32"
    assert (
        nzero.guess([f"x^{n}/{n}!" for n in range(9)]).to_json()["formula"] == "x**n/factorial(n)"
    )
    for bad in ([], [1.0, 2.0], ["n", "n^2"], [None]):
        with pytest.raises(nzero.BadInput):
            nzero.guess(bad)
