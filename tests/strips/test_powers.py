"""The totals that are made together, against the matrix with marks of each."""

import random
from itertools import islice

import pytest
from flint import fmpq

import nzero
from nzero.routes.transfer import Tally
from nzero.routes.transfer.powers import all_totals


def random_tally(seed):
    rng = random.Random(seed)

    def moves(count):
        return [(rng.randrange(4), rng.randint(-1, 3), rng.randrange(4)) for _ in range(count)]

    steps, ends = ([moves(rng.randint(low, 3)) for _ in range(4)] for low in (1, 0))
    return Tally(
        moves(3), steps.__getitem__, lambda s: [x[1:] for x in ends[s]], stride=rng.randint(1, 3)
    )


@pytest.mark.parametrize("seed", range(20))
def test_each_total_is_that_of_its_own_matrix(seed):
    tally, slope = random_tally(seed), 1 + seed % 3
    together = list(islice(all_totals(tally, 4, slope, seed % slope), 8))
    for power in range(5):
        alone = tally.total(power).every(slope, seed % slope).terms()
        assert [row[power] for row in together] == list(islice(alone, 8))


@pytest.mark.parametrize("weight, increment", [(1, -1), (1, fmpq(1, 2)), (fmpq(1, 2), 1)])
def test_other_steps_are_left_to_the_marks(weight, increment):
    tally = Tally([(0, 1, 0)], lambda _: [(0, weight, increment)], lambda _: [(1, 0)])
    assert all_totals(tally, 2, 1, 0) is None


def test_a_high_moment_is_the_same_both_ways(monkeypatch):
    given = {"width": 4, "tiles": ["##", "#"], "statistic": "#", "moment": 5}
    results = []
    for slow in (False, True):
        monkeypatch.setattr("nzero.plugin.counting.is_slow", lambda _, slow=slow: slow)
        results.append(nzero.prove(problem="tilings", params=given).to_json())
    assert results[0]["status"] == "proved"
    assert results[0]["ratio"] == results[1]["ratio"]
