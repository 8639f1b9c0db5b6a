"""Systems of equations: their solutions, their algebraic equations, and what they refuse."""

import random

import pytest
from attrs import evolve

import nzero
from nzero.algebra import ONE, symbol
from nzero.errors import BadInput
from nzero.kernel import Formula, Refutation, Theorem, settle
from nzero.language import plain
from nzero.notation import parse
from nzero.routes.algebraic import AlgebraicEquation
from nzero.routes.grammar import System, Term
from nzero.routes.grammar.parametrisation import T, Y
from nzero.routes.grammar.search import parametrised
from nzero_sequences.system import system_sequence


def sequence(*equations, initial=()):
    return system_sequence(list(map(parse, equations)), {i: ONE * c for i, c in enumerate(initial)})


def equation_of(found):
    return found.bound().space.equation


@pytest.mark.parametrize(
    ("equations", "initial", "terms"),
    [
        (["F = 1 + t*G", "G = F^2"], [], [1, 1, 2, 5, 14, 42]),
        (["F = 1/(1 - G)", "G = x*F"], [], [1, 1, 2, 5, 14, 42]),
        (["F - G*F = 1", "G - z*F - z"], [], [1, 2, 6, 22, 90, 394]),
        (["F = t + F*G", "G = F"], [0], [0, 1, 1, 2, 5, 14]),
        (["F = t + F*G", "G = F"], [1], [1, -1, -1, -2, -5, -14]),
        (["2*F = 1 + G", "G = t*F + F"], [], [1, 1, 1, 1, 1, 1]),
        (["F = 1 + t*G", "G = Sum(F^k, (k, 1, 2))"], [], [1, 2, 6, 22, 90, 394]),
        (["F = 1 + t*g", "g = F^3"], [], [1, 1, 3, 12, 55, 273]),
    ],
)
def test_terms(equations, initial, terms):
    assert sequence(*equations, initial=initial).terms(6) == terms


@pytest.mark.parametrize(
    ("equations", "cause"),
    [
        (["F = G", "G = F"], "no unique solution"),
        (["F = t + G", "G = F"], "no unique solution"),
        (["F = 1 + G", "G = F + t"], "no power series"),
        (["F = t + F*G", "G = F"], "several power series"),
        (["F = 1 + t*G", "G^2 = 2 + t"], "irrational"),
        (["F = 1 + t*G", "G^2 = t"], "singular"),
        (["F = 1 + t*G*H", "G = F"], "no equation gives H"),
        (["F = 1 + y*G", "G = F"], "its variable t"),
        (["G = 1 + t*H", "H = G"], "that of F"),
        (["F = exp(t*G)", "G = F"], "not a polynomial"),
        (["F = 1 + t*(G - F)/(G - F)", "G = F"], "no power series"),
        (["F = 1 + t*Sum((G + k)/(G + k), (k, 1, 2))", "G = -2"], "no power series"),
        (["F = 1 + t*ff(G, -1)*(G + 1)", "G = -1"], "no power series"),
    ],
)
def test_refusals(equations, cause):
    with pytest.raises(BadInput, match=cause):
        sequence(*equations)


def test_a_parameter():
    x = symbol("x")
    narayana = sequence("F = 1 + t*G*F", "G = F - 1 + x")
    assert narayana.term(3) == x + 3 * x**2 + x**3
    assert plain(equation_of(narayana).expression()) == "t*F^2 + (-1 + (x - 1)*t)*F + 1"


def test_a_divisor_that_cancels_is_still_a_condition():
    equations = ["F = 1 + y*t*F*(G - y)/(G - y)", "G = 2"]
    assert "y - 2 != 0" in str(nzero.prove(problem="series", params={"equation": equations}))


def test_random_systems_obey_their_equations_far_past_the_search():
    rng = random.Random(4)
    for _ in range(12):
        monomials = ["1", "F", "G", "F*G", "F^2", "G^2", "t*F"]
        sides = [" + ".join(rng.sample(monomials, 2)) for _ in "FG"]
        found = sequence(f"F = 1 + t*({sides[0]})", f"G = 2 - t*({sides[1]})/3")
        equation, _ = found.solver.equation("F", 0)
        assert not equation.residual(found.terms(130), 130)


def test_false_claims_that_agree_for_long():
    late = sequence("F = 1 + t*F^2 + t^30*G", "G = 1 + t*G")
    catalan = AlgebraicEquation(((ONE,), (-ONE,), (0 * ONE, ONE)), 0)
    for claim in (catalan, Formula(parse("catalan(n)"))):
        verdict = settle(late, claim)
        assert isinstance(verdict, Refutation)
        assert plain(verdict.counterexample.at["n"]) == "30"
    assert isinstance(settle(sequence("F = 1 + t*G", "G = F^2"), catalan), Theorem)


def test_the_check_rejects_what_is_no_solution():
    # F = t + F^2, as F = t R. The other root of the curve solves it too, but has a pole.
    system = System({"R": (Term(1, 0), Term(1, 1, ("R", "R")))})
    found = parametrised(system, "R")
    assert found.solves(system)
    conjugate = evolve(found, numerators={"R": 1 - T * Y}, denominator=T)
    assert conjugate.vanishes(conjugate._remainder("R", system.equations["R"]))
    assert not conjugate.solves(system)
    assert not evolve(found, numerators={"R": found.numerators["R"] + T**90}).solves(system)
    assert not evolve(found, root=(2 * ONE, *found.root[1:])).solves(system)
    assert not evolve(found, numerators={"R": 0 * T}, denominator=found.curve).solves(system)


def test_a_system_with_a_parameter_states_its_condition():
    equations = ["F = 1/(1 - G)", "c*G = t*F + t*G"]
    fields = nzero.prove(problem="series", params={"equation": equations}).to_json()
    assert (fields["status"], fields["conditions"]) == ("proved", ["Ne(c, 0)"])
    assert fields["algebraic"] == "t*F**2 + (-c + t)*F + c - t"
    assert fields["recurrence"]


def test_one_equation_with_a_long_recurrence():
    given = {"equation": "F = 1 + t*F^5 + t^2*F^3 + t*F"}
    found = nzero.prove(problem="series", params=given)
    coefficients = found.recurrence["coefficients"]
    assert (found.status, found.n0, len(coefficients)) == ("proved", 9, 10)
    # The change is 0 at the first 20 cases.
    claim = " + ".join(f"({p})*a(n - {i})" for i, p in enumerate(coefficients))
    late = "*".join(f"(n - {n})" for n in range(9, 29))
    wrong = nzero.prove(problem="series", params=given, claim=f"{claim} + {late}*a(n) = 0")
    assert wrong.status == "refuted"


def test_a_very_long_recurrence_is_given_as_it_was_derived():
    found = nzero.prove(problem="series", params={"equation": "F = 1 + t*F^7 + t^2*F^4 + t^3*F"})
    assert (found.status, found.ansatz) == ("proved", "grammar")
