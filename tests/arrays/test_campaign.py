"""Random specs, judged by plain evaluation from the meaning that the docs give them."""

import random
import re
from collections import Counter
from fractions import Fraction
from itertools import product
from math import prod

import nzero

FORWARD = {
    "horizontal": [(0, 1)],
    "vertical": [(1, 0)],
    "diagonal": [(1, 1)],
    "antidiagonal": [(1, -1)],
    "king": [(0, 1), (1, 0), (1, 1), (1, -1)],
    "knight": [(1, -2), (1, 2), (2, -1), (2, 1)],
}


def pytest_generate_tests(metafunc):
    # Brute force makes a seed here cost about five of the core's.
    metafunc.parametrize("seed", range(metafunc.config.getoption("--campaign") // 5))


def shorthands(x):
    def offsets(places, signs):
        named = {(s * i, s * j) for p in places for i, j in FORWARD.get(p, ()) for s in signs}
        return named | {p for p in places if p not in FORWARD}

    def around(places):
        return [x(*offset) for offset in offsets(places, (1, -1))]

    def tally(weigh):
        return lambda *places: sum(weigh(y) for y in around(places) if y != -1)

    def avoid(pattern, *places):
        lines = ([x(k * i, k * j) for k in range(len(pattern))] for i, j in offsets(places, (1,)))
        return all(-1 in line or line != pattern for line in lines)

    return {name: name for name in FORWARD} | {
        "x": x,
        "equal": tally(lambda y: y == x(0, 0)),
        "unequal": tally(lambda y: y != x(0, 0)),
        "greater": tally(lambda y: y > x(0, 0)),
        "less": tally(lambda y: y < x(0, 0)),
        "total": tally(lambda y: y),
        "count": lambda value, *places: around(places).count(value),
        "avoid": avoid,
    }


def brute_force(params, rows):
    width, rule = params["width"], compile(params["rule"], "rule", "eval")

    def x(i, j):
        i, j = row + i, (column + j) % width if params["wrap"] else column + j
        return cells[i * width + j] if 0 <= i < rows and 0 <= j < width else -1

    names, total = shorthands(x), 0
    for cells in product(range(params["alphabet"]), repeat=rows * width):
        firsts = list(dict.fromkeys(cells))
        if params.get("new-values-in-order") and firsts != list(range(len(firsts))):
            continue
        if "corner" in params and cells[0] != params["corner"]:
            continue
        failures = 0
        for place in range(rows * width):
            row, column = divmod(place, width)
            failures += not eval(rule, names, {"column": column})
        if failures == params["exceptions"]:
            total += prod(params["weights"][value] for value in cells)
    return total


def random_arrays(rng):
    width, alphabet = rng.choice([(1, 1), (3, 1), (1, 2), (1, 2), (1, 3), (2, 2), (2, 2), (3, 2)])
    reach = 9 if alphabet == 1 else 3 if width * alphabet == 2 else 1
    rows = rng.choice([range(-reach, reach + 1), range(-reach - 1, 0), range(1, reach + 2)])
    names = [name for name in FORWARD if name != "knight" or width * alphabet < 6]

    def offset():
        return f"({rng.choice(rows)}, {rng.randint(-width, width) // 2})"

    def places():
        return ", ".join(
            rng.choice([offset(), rng.choice(names)]) for _ in range(rng.randint(1, 2))
        )

    def value():
        return rng.choice([f"x{offset()}", "x(0, 0)", "column", *map(str, range(-1, alphabet))])

    def condition():
        if rng.random() < 0.2:
            line = rng.choice([*names[:5], "(-1, 0)", "(0, -1)", "(-1, 1)"])
            return f"avoid([{', '.join(value() for _ in range(rng.randint(1, 3)))}], {line})"
        tally = rng.choice(["equal(", "unequal(", "greater(", "less(", "total(", "count("])
        tally += f"{value()}, " * (tally == "count(") + f"{places()})"
        left = rng.choice([tally, tally, f"x{offset()}"])
        return f"{left} {rng.choice(['<=', '!=', '!=', '>=', '=='])} {value()}"

    params = {
        "width": width,
        "alphabet": alphabet,
        "rule": rng.choice([" or ", " or not ", " and "]).join(
            condition() for _ in range(rng.randint(1, 2))
        ),
        "wrap": rng.random() < 0.3,
        "exceptions": rng.choice([0, 0, 0, 1, 2]),
        "weights": rng.choices(rng.choice([[1], [1], [1, -1, 2, 0]]), k=alphabet),
    }
    extra = [{}, {}, {"corner": rng.randrange(alphabet)}, {"new-values-in-order": True}]
    return params | rng.choice(extra)


def check_verdicts(rng, problem, params, terms):
    """Judge what is proved, and some claims near the truth, by `terms`: a dict from n to a(n)."""
    result = nzero.prove(problem=problem, params=params)
    assert (result.status, result.offset) == ("proved", min(terms))
    first, (lead, *rest) = result.recurrence["from"], result.recurrence["coefficients"]
    weights = [Fraction(str(-c)) / int(lead) for c in rest]

    def failures(weights, start):
        def value(n):
            return sum(c * terms[n - k] for k, c in enumerate(weights, 1))

        return [n for n in terms if n >= start and terms[n] != value(n)]

    assert not failures(weights, first)
    for corollary in result.corollaries:
        if line := re.search(r"a\(n\) = ([^.]*?)(?: for n >= (-?\d+))?\.", corollary.text):
            right = re.sub(r"(?<![\dn])(\d+)(?!\d*\))", r"F(\1)", line[1]).replace("^", "**")
            names = {"a": terms.get, "F": Fraction}
            for n in range(int(line[2] or min(terms)), max(terms)):
                assert eval(right, names, {"n": Fraction(n)}) == terms[n], corollary.text

    for claimed in (weights, weights[:-1], [*weights, 1], [1], []):
        start = min(terms) + len(claimed) + rng.choice([0, 0, 1, 3])
        right = " + ".join(f"({c})*a(n - {k})" for k, c in enumerate(claimed, 1)) or "0"
        result = nzero.prove(problem=problem, params=params, claim=f"a(n) = {right}", from_=start)
        if wrong := failures(claimed, start):
            assert (result.status, result.counterexample["n"]) == ("refuted", wrong[0])
        else:
            assert (result.status, result.valid_from) == ("proved", start)


def test_arrays(seed):
    rng, counts = random.Random(seed), []
    while not any(counts[2:]):
        params = random_arrays(rng)
        shortest = int("corner" in params)
        longest = [30, 9, 6][params["alphabet"] - 1] // params["width"]
        counts = [brute_force(params, rows) for rows in range(shortest, longest + 1)]
        spec = {"problem": "arrays", "params": params | {"offset": shortest}}
        assert nzero.terms(**spec, count=len(counts)) == counts, params

    shift, skipped = rng.randint(-3, 3), rng.randint(0, 2)
    offset = shortest + skipped - shift
    params |= {"shift": shift, "offset": offset}
    length = 2 * nzero.prove(problem="arrays", params=params).n0 + 60
    terms = nzero.terms(**spec, count=length)[skipped:]
    check_verdicts(rng, "arrays", params, dict(enumerate(map(int, terms), offset)))


def test_walks(seed):
    rng = random.Random(seed)
    states, weights = range(rng.randint(1, 8)), [1, 1, 1, -1, -1, 2, Fraction(1, 2)]
    # Edges that mostly rise make long nilpotent parts, and repeated ones may cancel.
    edges = [(i, i + 1, 1) for i in states[:-1]] + [(0, 0, 0)]
    for _ in range(rng.randint(0, 8)):
        ends = sorted(rng.choices(states, k=2), reverse=rng.random() < 0.2)
        edges += [(*ends, weight) for weight in rng.choices(weights, k=rng.randint(1, 2))]
    start, end = ({i: rng.choice(weights) for i in rng.choices(states, k=2)} for _ in range(2))
    closed, shift, skipped = rng.random() < 0.3, rng.randint(-3, 3), rng.randint(0, 2)

    walks, terms = {(i, i): weight for i, weight in start.items()}, []
    for _ in range(70):
        terms.append(sum(w * end.get(j, 0) for (i, j), w in walks.items() if i == j or not closed))
        longer = Counter()
        for ((i, j), w), (source, target, weight) in product(walks.items(), edges):
            longer[i, target] += w * weight * (source == j)
        walks = {ends: w for ends, w in longer.items() if w}

    offset = skipped - shift
    params = {"edges": edges, "start": start, "end": end, "closed": closed}
    params |= {"shift": shift, "offset": offset}
    check_verdicts(rng, "walks", params, dict(enumerate(terms[skipped:], offset)))
