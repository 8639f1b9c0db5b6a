"""Random definitions, judged by plain evaluation far past N0. `--campaign 5000` runs longer."""

import random
from fractions import Fraction

import nzero
from nzero.algebra import scalar
from nzero.algebra.modular import minimal_polynomial, primes
from nzero.errors import NoBound
from nzero.language import evaluate
from nzero.notation import parse
from nzero.routes.cfinite import expression_bound

PRIME = next(primes())


def length(values):
    """The least length of a recurrence that the values obey; a prime can only lower it."""
    fractions = map(Fraction, values)
    low = [x.numerator * pow(x.denominator, -1, PRIME) % PRIME for x in fractions]
    return len(minimal_polynomial(low, PRIME)) - 1


def bounded(expressions, seed, depth=3):
    """A random expression whose bound is small enough to test by brute force."""
    source = expressions(seed)
    while True:
        text, function = source.any(depth=depth)
        try:
            space = expression_bound(parse(text), 0).space
        except NoBound:
            continue
        nested = "j" in text
        if "n" in text and space.start + 2 * space.order <= (30 if nested else 90):
            return text, lambda n, f=function: f({"n": n}), space


def test_a_derived_bound_is_never_below_the_true_length(expressions, seed):
    text, function, space = bounded(expressions, seed)
    values = [function(n) for n in range(space.start + 2 * space.order + 12)]
    assert length(values[space.start :]) <= space.order, text
    for n in (0, 1, len(values) - 1):
        assert evaluate(parse(text), {"n": n}) == scalar(Fraction(values[n])), text


def test_a_discovered_theorem_holds_far_past_n0(expressions, seed):
    text, function, _ = bounded(expressions, seed + 10**6)
    result = nzero.prove(term=text)
    assert result.status == "proved", text
    recurrence = [Fraction(int(c.p), int(c.q)) for c in result.recurrence["coefficients"]]
    values = [function(n) for n in range(result.n0 + 20)]
    for n in range(result.recurrence["from"], len(values)):
        assert sum(c * values[n - i] for i, c in enumerate(recurrence)) == 0, text
    if formula := result.to_json()["formula"]:
        for n in range(result.valid_from, len(values)):
            assert evaluate(parse(formula), {"n": n}) == scalar(Fraction(values[n])), text


def test_a_claim_changed_at_one_late_index_is_refuted_there(expressions, seed):
    text, _, space = bounded(expressions, seed + 2 * 10**6, depth=2)
    text, choice = f"2*{text}", random.Random(seed)
    late = space.start + space.order + choice.randint(5, 25)
    change = choice.choice(
        ["(n == {})", "0^Abs(n - {})", "binomial(0, n - {})", "Sum(1, (i, {0}, Min(n, {0})))"]
    ).format(late)
    assert nzero.prove(term=text, claim=text).status == "proved", text
    result = nzero.prove(term=text, claim=f"{text} + {change}")
    assert (result.status, result.counterexample["n"]) == ("refuted", late), text


def test_a_random_recurrence_with_late_forcing(seed):
    choice = random.Random(seed)
    order, late = choice.randint(1, 4), choice.randint(20, 120)
    c = [choice.randint(-3, 3) for _ in range(order)]
    values = [choice.randint(-3, 3) for _ in range(order + choice.randint(0, 3))]
    initial = dict(enumerate(values))
    while len(values) < late + 60:
        n = len(values)
        values.append(sum(x * values[n - i] for i, x in enumerate(c, 1)) + n // late)
    right = " + ".join(f"({x})*a(n - {i})" for i, x in enumerate(c, 1))
    spec = {"problem": "recurrence", "from": len(initial)}
    spec["params"] = {"equation": f"a(n) = {right} + floor(n/{late})", "initial": initial}
    assert nzero.prove(spec, claim=f"a(n) = {right}").counterexample["n"] == late
    assert nzero.prove(spec, claim=f"a(n) = {right} + (n - Mod(n, {late}))/{late}").n0 > late
    assert nzero.terms(spec, count=len(values)) == values
