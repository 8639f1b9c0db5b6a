import random
from fractions import Fraction
from itertools import count, islice

import pytest

from nzero.algebra import scalar, sqrt, symbol
from nzero.errors import TooLarge
from nzero.kernel import Formula, Refutation, Sequence, settle
from nzero.kernel.transfer import discover
from nzero.language import parse

V = symbol("v")


def of_matrix(u, matrix, v):
    return discover(dict(enumerate(u)), lambda i: enumerate(matrix[i]), v.__getitem__)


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
