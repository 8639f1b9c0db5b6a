"""Random sums and recurrences: a derived form is right from its start, and a spoilt one refuted."""

from random import Random

import nzero
from nzero.errors import NoBound
from nzero.kernel import Formula
from nzero.language import compile_expression, plain
from nzero.notation import parse
from nzero.routes.harmonic import Reader


def pytest_generate_tests(metafunc):
    if "seed" in metafunc.fixturenames:
        metafunc.parametrize("seed", range(metafunc.config.getoption("--campaign") // 2))


def factor(random, x):
    c, s = random.randint(-2, 3), random.randint(1, 2)
    shapes = [f"({x} + {c})^{s}", f"({x} + {c})^-{s}", f"harmonic({x} + {c}, {s})"]
    return random.choice([*shapes, f"Sum(1/(j + 3), (j, {c}, {x}))"])


def random_sum(random):
    """A sum with a form, which may yet be undefined at some first n."""
    while True:
        factors = [factor(random, x) for x in random.choices(["k", "k", "n - k", "n"], k=2)]
        if random.random() < 0.2:
            body = f"{factor(random, random.choice(['k', 'n - j']))}/(j - k + 2)"
            factors[0] = f"Sum({body}, (j, k + {random.randint(-1, 2)}, n + 1))"
        text = (
            f"Sum({'*'.join(factors)}, (k, {random.randint(-1, 4)}, n + {random.randint(-4, 1)}))"
        )
        try:
            return text, Reader().form(parse(text))
        except NoBound:
            continue


def test_a_form_is_its_sum_from_its_start_on(seed):
    text, form = random_sum(Random(seed))
    term, printed = (compile_expression(expr) for expr in (parse(text), form.expression()))
    for n in range(form.start, form.start + 15):
        assert term(n) == form(n) == printed(n), (text, n)


def test_a_first_order_recurrence_is_solved_and_a_spoilt_solution_refuted(seed):
    random = Random(seed)
    first, late = random.randint(3, 6), random.randint(12, 40)
    p, q = (random.randint(-2, 3) for _ in range(2))
    equation = f"(n + {p})*a(n) = (n + {q})*a(n - 1) + harmonic(n - 1)*{factor(random, 'n')}"
    spec = {"problem": "recurrence", "params": {"equation": equation, "initial": {first: seed}}}
    result = nzero.prove(spec | {"ansatz": "harmonic-polynomial"})
    assert result.status == "proved"
    expr = result.form(Formula).statement.expr
    formula, step = compile_expression(expr), parse(equation, ["a"]).args
    left, right = (compile_expression(side, ["n"], {"a": formula}) for side in step)
    assert result.valid_from == first and formula(first) == seed
    assert all(left(n) == right(n) for n in range(first + 1, first + 15))
    error = random.choice([f"binomial(n - {first}, {late - first})", f"0/(n - {late})"])
    spoilt = nzero.prove(spec | {"claim": f"{plain(expr)} + {error}"})
    assert spoilt.status == "refuted" and spoilt.counterexample["n"] == late
