"""Heights, running values, tallies, images, statistics and fixed sizes, against enumeration."""

import random
from fractions import Fraction
from functools import cache
from itertools import pairwise, product

import pytest

import nzero
from nzero.errors import BadInput, Location, TooLarge
from nzero.spec.node import Node
from nzero.spec.params import read_params
from nzero_arrays.arrays import build
from nzero_arrays.fixed.enumeration import Enumerator
from nzero_arrays.parameters import ArrayParams


def arrays_of(params, rows, columns, alphabet, n=None):
    """Yield, for each array that the spec counts, a function that evaluates at every cell."""
    running, code = params.get("running", {}), cache(lambda text: compile(text, "", "eval"))
    places = list(product(range(rows), range(columns)))
    plain = {"Max": max, "Min": min, "Abs": abs, "n": n, **{name: name for name in running}}
    plain["ranked"] = lambda k, *values: sorted(values)[k - 1]
    plain["distinct"] = lambda *values: len(set(values))
    plain["Piecewise"] = lambda *cases: next(value for value, applies in cases if applies)

    def value(text, r, c):
        def at(name, i, j):
            return value(running[name], r + i, c + j) if (r + i, c + j) in cells else -1

        def previous(name):
            return at(name, 0, -1) if c else at(name, -1, columns - 1)

        near = {"x": lambda i, j: cells.get((r + i, c + j), -1), "at": at, "previous": previous}
        return int(eval(code(text), plain | near | {"row": r, "column": c}))

    def everywhere(text):
        return [value(text, *place) for place in places]

    for values in product(range(alphabet), repeat=len(places)):
        cells, firsts = dict(zip(places, values, strict=True)), list(dict.fromkeys(values))
        if params.get("new-values-in-order") and firsts != list(range(len(firsts))):
            continue
        if params.get("corner", values[0]) != values[0]:
            continue
        if everywhere(params["rule"]).count(0) != params.get("exceptions", 0):
            continue
        allowed = [eval(str(total), plain) for total in params.get("tally-in", ())]
        if "tally" not in params or sum(everywhere(params["tally"])) in allowed:
            yield everywhere


def random_growing(rng):
    def cell():
        return f"x({rng.randint(-1, 1)}, {rng.randint(-1, 1)})"

    def compared(*others):
        left = rng.choice([cell(), *others])
        return f"{left} {rng.choice(['<=', '!=', '!=', '=='])} {rng.choice([cell(), 'x(0,0)'])}"

    params, carried = {"alphabet": rng.choice([2, 2, 3])}, []
    if rng.random() < 0.6:
        steps = ["0, -1", "0, 1", "-1, 0", "-1, 1", "-1, -1"]
        last = rng.choice(["previous(p)", *(f"at(p, {step})" for step in steps)])
        updates = f"({last} + {cell()}) % 3", f"Piecewise((x(0,0), {compared()}), ({last}, True))"
        params["running"] = {"p": rng.choice(updates)}
        carried = [f"at(p, {rng.randint(-1, 1)}, {rng.randint(-1, 1)})", "previous(p)"]
    params["rule"] = f"{compared(*carried)} or ({compared(*carried)} and {compared()})"
    params |= rng.choice([{}, {"exceptions": 1}, {"tally": compared(), "tally-in": [1, 2, 4]}])
    params |= rng.choice([{}, {"corner": 1}, *[{"new-values-in-order": True}] * 2])
    total = {"statistic": f"2*{cell()} - ({compared()})", "moment": 2, "kind": "total"}
    return params | rng.choice([{}, {}, total, {"image": f"Max({cell()}, {cell()})"}])


@pytest.mark.parametrize("seed", range(24))
def test_growing_arrays_agree_with_enumeration(seed, monkeypatch):
    monkeypatch.setattr("nzero_arrays.states._FEW_STATES", 0)
    rng = random.Random(seed)
    params, side = random_growing(rng), rng.choice(["width", "height", "height"])
    binary = params["alphabet"] == 2
    # Each of these multiplies the states, so a spec with many is kept narrow.
    extras = {"running", "image", "statistic", "tally", "exceptions", "new-values-in-order"}
    breadth = min(3 if binary else 2, max(1, 4 - len(extras & params.keys())))
    lengths = range(rng.randint(1, 2), (9 if binary else 5) // breadth + 1)
    expected = []
    for length in lengths:
        size = (length, breadth) if side == "width" else (breadth, length)
        found = arrays_of(params, *size, params["alphabet"])
        if "image" in params:
            expected.append(len({tuple(each(params["image"])) for each in found}))
        elif "statistic" in params:
            expected.append(sum(sum(each(params["statistic"])) ** 2 for each in found))
        else:
            expected.append(len(list(found)))
    params |= {side: breadth, "offset": lengths[0]}
    assert nzero.terms(problem="arrays", params=params, count=len(expected)) == expected, params


@pytest.mark.parametrize(
    "extra",
    [
        {"corner": 1},
        {"exceptions": 1},
        {"running": {"p": "x(0,0) == x(-1,0) and at(p,-1,0) < 1"}, "tally": "p", "tally-in": [1]},
        {"statistic": "x(0,0) == x(1,1)", "moment": 2, "kind": "total"},
        {"statistic": "x(0,0)", "moment": 2, "kind": "total"},  # which is not symmetric
    ],
)
def test_one_state_stands_for_its_relabellings(extra, monkeypatch):
    params = {"width": 2, "alphabet": 3, "rule": "x(0,0) != x(1,-1) or x(0,0) == x(1,0)"} | extra
    found = []
    for few in (10**9, 0):
        monkeypatch.setattr("nzero_arrays.states._FEW_STATES", few)
        found.append(sequence_of(params))
        found[-1].terms(7)
    plain, folded = found
    assert folded.terms(7) == plain.terms(7)
    assert (folded.automaton.found < plain.automaton.found) == (extra.get("statistic") != "x(0,0)")


def test_new_values_are_read_by_rows_even_if_the_columns_grow():
    params = {"height": 2, "alphabet": 3, "rule": "x(0,0) <= x(0,1) or x(0,1) == -1"}
    params["new-values-in-order"] = True
    expected = [len(list(arrays_of(params, 2, n, 3))) for n in (1, 2, 3)]
    assert nzero.terms(problem="arrays", params=params, count=3) == expected


def test_a_running_value_that_shows_late_refutes_a_claim():
    ones = {"seen": "Min(Max(at(seen, -1, 0), 0) + x(0,0), 30)"}
    spec = {"problem": "arrays", "params": {"alphabet": 2, "running": ones, "rule": "seen < 30"}}
    assert nzero.prove(**spec, claim="2^n").counterexample["n"] == 30


def test_a_length_may_grow_by_more_than_one():
    params = {"alphabet": 2, "rule": "x(0,0) + x(1,0) < 2", "length": "2n + 1"}
    assert (
        nzero.prove(problem="arrays", params=params, claim="fibonacci(2n + 3)").status == "proved"
    )


def test_moments_of_arrays_and_walks():
    params = {"height": 2, "alphabet": 2, "statistic": "x(0,0)", "moment": 2}
    assert nzero.prove(problem="arrays", params=params, claim="n/2").status == "proved"
    edges = {"a": ["a", "b"], "b": ["a"]}
    params = {"edges": edges, "start": "a", "statistic": {"a": 1, "a -> b": 3}, "moment": 2}

    def variance(n):
        walks = [("a", *rest) for rest in product("ab", repeat=n) if "bb" not in "".join(rest)]
        values = [w.count("a") + 3 * list(pairwise(w)).count(("a", "b")) for w in walks]
        mean = Fraction(sum(values), len(values))
        return sum((value - mean) ** 2 for value in values) / len(values)

    found = nzero.terms(problem="walks", params=params, count=6)
    assert list(map(str, found)) == [str(variance(n)) for n in range(6)]


def test_states_are_described_and_their_names_stay_text():
    words = sequence_of({"alphabet": 2, "rule": "x(0,0) + x(1,0) < 2"})
    assert "as after the row 1" in words.automaton.meanings
    name = "red\x1b[31m"
    found = nzero.prove(problem="walks", params={"edges": [[name, name], [name, "b"]]})
    words = "".join(part for part in found.definition if isinstance(part, str))
    assert "\\x1b" in words and "\x1b" not in words
    with pytest.raises(BadInput) as error:
        nzero.prove(problem="walks", params={"edges": [[name, name]], "start": "red\x1b[32m"})
    assert "\x1b" not in str(error.value)


def random_fixed(rng):
    def cell():
        return f"x({rng.randint(-1, 1)}, 0)"

    def form():
        return rng.choice(
            [
                cell(),
                f"{cell()} + {rng.randint(-3, 3)}",
                f"2*{cell()} - n",
                f"Abs({cell()} - {cell()})",
                f"Max({cell()}, {rng.randint(0, 4)})",
                f"({cell()} + x(0,0)) % {rng.choice(['2', '(n + 1)'])}",
                f"ranked(2, {cell()}, {cell()}, x(0,0))",
                f"distinct({cell()}, {cell()}, x(0,0))",
            ]
        )

    rule = f"{form()} {rng.choice(['<', '!=', '>='])} {rng.choice([cell(), form()])}"
    params = {"height": rng.randint(2, 3), "alphabet": rng.choice(["n", "n + 1", "2*n - 1"])}
    extras = [{"exceptions": 1}, {"tally": "x(0,0) - 1", "tally-in": ["n"]}, {"corner": 1}]
    extras += [{"running": {"p": "Max(previous(p), x(0,0))"}, "rule": f"{rule} or previous(p) > 1"}]
    return params | {"rule": rule} | rng.choice([{}, {}, {"new-values-in-order": True}, *extras])


@pytest.mark.parametrize("seed", range(25))
def test_fixed_arrays_agree_with_enumeration_and_obey_their_bound(seed):
    params = random_fixed(random.Random(seed))
    sequence = sequence_of(params)
    for n in (1, 2, 3):
        found = arrays_of(params, params["height"], 1, sequence.size(n), n)
        assert sequence.term(n) == len(list(found)), params
    space = sequence.bound().space
    if (late := space.start + space.order + 3) < 45:  # past all that the generator counts
        for n in range(late, late + 3):
            assert sequence.term(n) == Enumerator(sequence.program).count(n, sequence.size(n))


def sequence_of(params):
    return build(read_params(ArrayParams, Node.of(params, Location("<spec>"))))


@pytest.mark.parametrize(
    ("params", "claim", "wrong_at"),
    [
        ({"height": 1, "rule": "x(0,0) <= 40"}, "n + 1", 41),
        ({"height": 2, "rule": "x(1,0) - x(0,0) != 25"}, "(n + 1)^2", 25),
        ({"height": 1, "rule": "31*x(0,0) != n"}, "n + 1", 31),
        ({"height": 1, "rule": "x(0,0) <= Sum(n, (n, 0, 8))"}, "n + 1", 37),
        ({"height": 1, "rule": "x(0,0) % 37 != 36"}, "n + 1", 36),
        ({"height": 1, "rule": "n != 50"}, "n + 1", 50),
        ({"height": 2, "rule": "x(0,0) + x(1,0) != 2*n - 1 or n < 30"}, "(n + 1)^2", 30),
    ],
)
def test_a_wall_that_shows_late_refutes_a_claim(params, claim, wrong_at):
    result = nzero.prove(problem="arrays", params={"alphabet": "n + 1", **params}, claim=claim)
    assert (result.status, result.counterexample["n"]) == ("refuted", wrong_at)


@pytest.mark.parametrize("rule", ["Abs(x(0,0) - x(1,0)) != 2", "x(0,0) + x(1,0) != n + 1"])
def test_the_rough_bound_for_simple_walls_gives_the_same_terms(rule, monkeypatch):
    params = {"height": 3, "alphabet": "n + 1", "rule": rule}
    exact = nzero.terms(problem="arrays", params=params, count=60)
    monkeypatch.setattr("nzero_arrays.fixed.vertices._FEW_FLATS", 0)
    assert nzero.terms(problem="arrays", params=params, count=60) == exact


@pytest.mark.parametrize(
    "rule",
    [
        "x(0,0) == 0 or n % x(0,0) == 0",
        "not (x(0,0) > 0 and n % x(0,0))",
        "Piecewise((1, x(0,0) == 0), (n % x(0,0) == 0, True))",
        "Piecewise((n % x(0,0) == 0, x(0,0) > 0), (1, True))",
    ],
)
def test_a_condition_guards_a_remainder(rule):
    zero_and_divisors = sequence_of({"height": 1, "alphabet": "n + 1", "rule": rule})
    assert zero_and_divisors.terms(6) == [2, 3, 3, 4, 3, 5]


def test_a_remainder_without_a_guard_is_refused():
    with pytest.raises(BadInput, match="Mod by zero"):
        sequence_of({"height": 1, "alphabet": "n + 1", "rule": "n > 1 or n % x(0,0)"}).term(1)


def test_a_ring_of_fixed_size_lies_along_the_width():
    ring = {"alphabet": "n + 1", "wrap": True}
    with pytest.raises(BadInput, match="give a `width`"):
        sequence_of(ring | {"height": 4, "rule": "x(0,0) != x(1,0)"})
    colourings = sequence_of(ring | {"height": 1, "width": 4, "rule": "x(0,0) != x(0,1)"})
    assert colourings.terms(4) == [n**4 + n for n in (1, 2, 3, 4)]


def test_comparisons_give_a_polynomial_and_products_no_proof():
    rising = {"height": 2, "width": 2, "alphabet": "n", "rule": "x(0,-1) < x(0,0) > x(-1,0)"}
    result = nzero.prove(problem="arrays", params=rising, claim="2*binomial(n,4) + binomial(n,3)")
    assert result.status == "proved" and "fixed-arrays" in result.routes
    squares = {"height": 1, "alphabet": "n + 1", "rule": "x(0,0)^2 < 10^6"}
    result = nzero.prove(problem="arrays", params=squares, claim="n + 1")
    assert result.status == "conjectured" and "not linear" in result.reason


@pytest.mark.parametrize(
    ("params", "message"),
    [
        ({"width": 1, "height": 2}, "the alphabet must grow"),
        ({"alphabet": "n + 1"}, "needs a `height`"),
        ({"alphabet": "n^2", "height": 2}, r"is a\*n \+ b"),
        ({"alphabet": "n", "height": 2, "rule": "x(x(0,0), 0)"}, "is a number"),
        ({"alphabet": "n", "height": 2, "rule": "x(0,0) < n/2"}, "clear the fractions"),
        ({"alphabet": "n", "height": 2, "weights": [1, 2]}, "does not go with `weights`"),
        ({"height": 2, "rule": "column > 0"}, "unknown name 'column'"),
        ({"running": {"p": "p + 1"}}, "reads itself at its own cell"),
        ({"running": {"p": "at(p, 1, 0)"}}, "in a row below"),
        ({"running": {"p": "at(p, 0, 1) + at(p, 0, -1)"}}, "both to the left and to the right"),
        ({"running": {"p": "q", "q": "p"}}, "must be listed first"),
        ({"running": {"p": "at(p, 0, -1)"}, "wrap": True, "width": 1}, "across the `wrap`"),
        ({"running": {"king": "1"}}, "not free"),
        ({"running": {"p": "2*at(p, -1, 0) + x(0,0) + 3"}}, "keep it bounded"),
        ({"rule": "at(p, 0, 0)"}, "`running` defines"),
        ({"tally": "1"}, "give both"),
        ({"tally": "x(1,0)", "tally-in": 0}, "from 0 up"),
        ({"moment": 2}, "needs a `statistic`"),
    ],
)
def test_bad_input(params, message):
    with pytest.raises((BadInput, TooLarge), match=message):
        nzero.prove(problem="arrays", params={"alphabet": 2, **params})


def test_a_low_true_order_keeps_a_proof_within_reach():
    colourings = {"width": 6, "alphabet": 3, "rule": "equal(horizontal, vertical) == 0"}
    assert sequence_of(colourings | {"weights": list("xyz")}).bound().space.order == 49
