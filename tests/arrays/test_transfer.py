import random
from fractions import Fraction
from itertools import count, islice
from math import prod

import pytest
from flint import fmpz_mod_poly_ctx, fmpz_poly, nmod_poly

from nzero.algebra import scalar, sqrt, symbol
from nzero.algebra.modular import minimal_polynomial
from nzero.errors import TooLarge
from nzero.kernel import Formula, Refutation, Sequence, settle
from nzero.notation import parse
from nzero.routes.transfer import discover, large
from nzero.routes.transfer.circuit import Circuit
from nzero.routes.transfer.factors import Factored
from nzero.routes.transfer.limbs import WordMatrix

V = symbol("v")


def of_matrix(u, matrix, v, **options):
    return discover(dict(enumerate(u)), lambda i: enumerate(matrix[i]), v.__getitem__, **options)


def powers(u, matrix, v, length):
    for _ in range(length):
        yield sum(a * b for a, b in zip(u, v, strict=True))
        v = [sum(a * b for a, b in zip(row, v, strict=True)) for row in matrix]


@pytest.mark.parametrize(
    "weights",
    [[0, 0, 1], [0, 0, 0, 1, -1], [0, 0, 1, scalar(Fraction(1, 2))], [0, 0, 0, V, -V, 1 - V]],
)
def test_reduction_keeps_the_terms(weights):
    rng, merged = random.Random(1), 0
    for _ in range(150):
        size = rng.randint(1, 6)
        u, v, *matrix = (rng.choices(weights, k=size) for _ in range(size + 2))
        automaton = of_matrix(u, matrix, v)
        merged += automaton.size < automaton.found
        length = 2 * size + 1
        assert list(islice(automaton.terms(), length)) == list(powers(u, matrix, v, length))
    assert merged > 10


def test_surds_and_repeated_targets():
    root = sqrt(scalar(2))
    automaton = discover({"s": 1}, lambda s: [(s, root), (s, root)], lambda s: Fraction(1, 2))
    assert list(islice(automaton.terms(), 3)) == [scalar(Fraction(1, 2)), root, 4]


def test_symmetric_states_merge():
    def flips(corner):
        return [(corner ^ 1 << i, 1) for i in range(8)]

    cube = discover({0: 1}, flips, lambda corner: corner == 0)
    assert (cube.found, cube.size) == (256, 9)


def test_states_with_one_past_merge():
    assert of_matrix([1, 1], [[2, 0], [0, 2]], [1, 5]).size == 1


def test_weights_that_cancel_leave_no_state():
    automaton = of_matrix([1, -1], [[2, 0], [0, 2]], [1, 1])
    assert automaton.size == 0
    assert list(islice(automaton.terms(), 2)) == [0, 0]


def test_limit():
    assert discover({0: 1}, lambda i: [((i + 1) % 9, 1)], lambda i: i, limit=9).size == 9
    with pytest.raises(TooLarge, match="more than 9 states"):
        discover({0: 1}, lambda i: ((j, 1) for j in count()), lambda i: 1, limit=9)


def test_the_bound_is_sharp():
    class Late(Sequence):
        offset = 3
        chain = discover({0: 1}, lambda i: [(i + 1, 1)] * (i < 499), lambda i: i == 499)

        def definition(self):
            return "0, but for one late 1."

        def generate(self):
            return self.chain.terms()

        def bound(self):
            return self.chain.bound(self.offset)

    verdict = settle(Late(), Formula(parse("0")))
    assert isinstance(verdict, Refutation)
    assert verdict.counterexample.at == {"n": parse("502")}
    assert verdict.repair.start == 503


@pytest.mark.parametrize("stride", [2, 3])
def test_a_stride_gives_every_few_terms(stride):
    rng = random.Random(stride)
    for _ in range(100):
        size = rng.randint(1, 7)
        u, v, *matrix = (rng.choices([0, 0, 0, 1, 1, -1, V], k=size) for _ in range(size + 2))
        automaton = of_matrix(u, matrix, v, stride=stride)
        expected = list(powers(u, matrix, v, 4 * stride))[::stride]
        assert list(islice(automaton.terms(), 4)) == expected
        u, rows, v = automaton.system
        merged = discover(u, lambda i, rows=rows: rows[i].items(), lambda i, v=v: v.get(i, 0))
        assert list(islice(merged.terms(), 4)) == expected


@pytest.mark.parametrize("largest", [1, 3, 2**9])
def test_limbs_agree_with_long_integers(largest, monkeypatch):
    monkeypatch.setattr(large, "_FEWEST_STATES", 12)
    rng = random.Random(largest)

    def vector(size):
        states = rng.sample(range(size), min(rng.choice([0, 1, 2, 2, 3, size]), size))
        return {i: rng.choice([largest, 1, -largest]) for i in states}

    for _ in range(12):
        sizes = [rng.randint(1, 12) for _ in range(rng.randint(1, 2))]
        shapes = zip(sizes, sizes[1:] + sizes[:1], strict=True)
        factors = [[vector(width) for _ in range(height)] for height, width in shapes]
        form = Factored(vector(sizes[0]), factors, vector(sizes[0]))
        expected = list(islice(form.terms(), 130))
        assert list(islice(large.terms(form, form.growth(), 12), 130)) == expected

        # The terms do not depend on the guess of a denominator, however wrong.
        q = [1, *(rng.randint(-(9**k), 9**k) for k in (0, 600, 20, 0, 300))]
        multiple = WordMatrix(form, form.growth()).coefficients(q)
        assert list(islice(large.divided(multiple, fmpz_poly(q), 7), 30)) == expected[:30]


@pytest.mark.parametrize("weight", [2**28, -(2**28), 2**28 - 1, 2**15 + 1])
def test_limbs_do_not_overflow_at_the_greatest_growth(weight):
    form = Factored({0: weight}, [[{0: weight - 3 * (weight > 0)}]], {0: weight})
    q = [2**2000 - 1, 1 - 2**2000] * 20
    expected = fmpz_poly(list(islice(form.terms(), 99))).mul_low(fmpz_poly(q), 99).coeffs()
    assert list(islice(WordMatrix(form, form.growth()).coefficients(q), 99)) == expected


def test_the_denominator_is_guessed_over_several_blocks_of_primes():
    roots = range(2**27, 2**27 + 40)
    form = Factored(
        dict.fromkeys(range(40), 1),
        [[{i: r} for i, r in enumerate(roots)]],
        dict.fromkeys(range(40), 1),
    )
    expected = prod(fmpz_poly([1, -root]) for root in roots)
    assert large.denominator(WordMatrix(form, form.growth()), 40) == expected.coeffs()


@pytest.mark.parametrize("weight", [2**28 + 1, scalar(Fraction(1, 2)), V])
def test_limbs_are_only_for_small_integers(weight):
    for u, m, v in [(weight, 1, 1), (1, weight, 1), (1, 1, weight)]:
        assert Factored({0: u}, [[{0: m}]], {0: v}).growth() is None


@pytest.mark.parametrize("weights", [[1], [1, 1, 1, 2, -1]])
def test_shared_sums_keep_the_terms(weights):
    rng = random.Random(len(weights))
    for size in (2, 9, 30):
        u, v, *rows = (
            {i: rng.choice(weights) for i in range(size) if rng.random() < 0.6}
            for _ in range(size + 2)
        )
        form = Factored(u, [rows, [*rows[1:], {}]], v)
        shared = Circuit(form, sharing=True)
        found = WordMatrix(form, form.growth(), shared).coefficients()
        assert list(islice(found, 8)) == list(islice(form.terms(), 8))
    assert shared.cost() < 0.9 * Circuit(form).cost()


@pytest.mark.parametrize("prime", [2, 3, 2**61 - 1])
def test_long_lists_have_their_least_annihilator(prime):
    rng = random.Random(prime)
    for length, order in (1001, 0), (1001, 3), (1200, 333), (1200, 600), (1301, 650):
        q = nmod_poly([1, *(rng.randrange(prime) for _ in range(order))], prime)
        p = nmod_poly([rng.randrange(prime) for _ in range(order)], prime)
        series = p.mul_low(q.inverse_series_trunc(length), length)
        terms = [int(series[i]) for i in range(length)]
        expected = fmpz_mod_poly_ctx(prime).minpoly(terms)
        assert minimal_polynomial(terms, prime) == list(map(int, expected.coeffs()))
