"""Random families, judged by a geometry of their own that shares no code with the plugin."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise, product

import nzero
from nzero.errors import BadInput, PluginError
from nzero.language import evaluate, plain
from nzero.notation import parse
from nzero_queens.optimum.numbers import number_of

SHAPES = [
    [(0, 0), (2, 0), (2, 2), (0, 2)],
    [(0, 0), (3, 1), (1, 2)],
    [(0, 0), (2, 0), (0, 2)],
    [(0, 0), (3, 0), (3, 1), (1, 1), (1, 3), (0, 3)],
    [(0, 0), (3, 1), (1, 1), (1, 3)],
    [(1, 0), (2, 1), (1, 2), (0, 1)],
    [(0, 0), (1, 1), (1, 3), (0, 2)],
    [(0, 0), (1, 0), (3, 0)],
]
SIDE = 12


def sides(polygon):
    return pairwise([*polygon, polygon[0]])


def white_area(layout):
    """By vertical slabs. None if the polygons overlap, or one crosses itself."""
    edges = [(i, p, q) for i, shape in enumerate(layout) for p, q in sides(shape) if p[0] != q[0]]
    lines = [((q[1] - p[1]) / (q[0] - p[0]), p) for _, p, q in edges]
    lines = [(slope, y - slope * x) for slope, (x, y) in lines]
    stops = {x for shape in layout for x, _ in shape}
    stops |= {(d - c) / (m - n) for (m, c), (n, d) in combinations(lines, 2) if m != n}
    total, senses = 0, {}
    for left, right in pairwise(sorted(x for x in stops if 0 <= x <= 1)):
        x, windings = (left + right) / 2, Counter()
        met = sorted(
            (m * x + c, i, 1 if p[0] < q[0] else -1)
            for (m, c), (i, p, q) in zip(lines, edges, strict=True)
            if (p[0] < x) != (q[0] < x)
        )
        for (low, i, sense), (high, _, _) in pairwise(met):
            windings[i] += sense
            inside = [(j, w) for j, w in windings.items() if w and low < high]
            if len(inside) > 1 or any(w * senses.setdefault(j, w) != 1 for j, w in inside):
                return None
            total += len(inside) * (high - low) * (right - left)
    return total


def edges_cross(layout):
    def parts(p, q, ends):
        u, v = ((q[0] - p[0]) * (y - p[1]) - (q[1] - p[1]) * (x - p[0]) for x, y in ends)
        return u * v < 0

    edges = [edge for shape in layout for edge in sides(shape)]
    return any(parts(*e, f) and parts(*f, e) for e, f in combinations(edges, 2))


def black_area(layout):
    """The free length of a column is linear between the x at which two queen lines cross."""
    columns, rows, falling, rising = (
        [(min(c), max(c)) for c in ([a * x + b * y for x, y in shape] for shape in layout)]
        for a, b in ((1, 0), (0, 1), (1, 1), (-1, 1))
    )
    bands = [(m, *ends) for m, some in ((0, rows), (-1, falling), (1, rising)) for ends in some]
    lines = [(0, 0), (0, 1), *((m, c) for m, *ends in bands for c in ends)]
    stops = {Fraction(0), Fraction(1), *(x for ends in columns for x in ends)}
    stops |= {(d - c) / (m - n) for (m, c), (n, d) in combinations(lines, 2) if m != n}
    total = 0
    for left, right in pairwise(sorted(x for x in stops if 0 <= x <= 1)):
        x, reached = (left + right) / 2, 0
        if not any(low <= x <= high for low, high in columns):
            for low, high in sorted([(m * x + c, m * x + d) for m, c, d in bands] + [(1, 1)]):
                total += max(min(low, 1) - reached, 0) * (right - left)
                reached = max(reached, high)
    return total


class RandomFamily:
    """A form is its constant, then a coefficient for each parameter. Each runs from 0 to 1."""

    def __init__(self, rng):
        self.names = "abc"[: rng.randint(1, 3)]
        self.shapes = [self.polygon(rng) for _ in range(rng.choice([1, 1, 2, 2, 3]))]
        self.walls = []
        for c in (c for shape in self.shapes for vertex in shape for c in vertex):
            self.walls += [c, [SIDE - c[0], *(-x for x in c[1:])]]
        self.walls = [wall for wall in self.walls if wall[0] + sum(min(x, 0) for x in wall[1:]) < 0]
        self.walls.append([rng.randint(1, 4), *(rng.randint(-3, 3) for _ in self.names)])
        self.below = rng.choice(["<=", "<=", "<"])

    def polygon(self, rng):
        def form(constant, size):
            return [constant, *(rng.choice([0, 0, size, -size // 2]) for _ in self.names)]

        origin = [form(rng.choice([0, 0, 3, 6, 9]), 4) for _ in "xy"]
        scales = [form(rng.randint(0, 1), 2), form(rng.randint(0, 1), 3)]
        scales[1] = rng.choice(scales)
        shape = [
            [
                [o + k * s for o, s in zip(start, scale, strict=True)]
                for k, start, scale in zip(vertex, origin, scales, strict=True)
            ]
            for vertex in rng.choice(SHAPES)
        ]
        if rng.random() < 0.4:
            rng.choice(rng.choice(shape))[rng.randint(1, len(self.names))] += rng.choice([-3, 2])
        if rng.random() < 0.5:
            shape = [[[SIDE - x[0], *(-c for c in x[1:])], y] for x, y in shape]
        return shape[:: rng.choice([1, -1])]

    def prove(self, quantity, **keys):
        def text(form):
            terms = (f"({c})*{x}" for c, x in zip(form, ("1", *self.names), strict=True))
            return f"({' + '.join(terms)})/{SIDE}"

        domain = [f"0 {self.below} {x} {self.below} 1" for x in self.names]
        params = {
            "white": [[list(map(text, vertex)) for vertex in shape] for shape in self.shapes],
            "domain": domain + [f"0 <= {text(wall)}" for wall in self.walls],
            "quantity": quantity,
        }
        return nzero.prove(problem="queens", params=params, **keys)

    @staticmethod
    def value(form, point):
        return sum(c * Fraction(x) for c, x in zip(form, (1, *point), strict=True)) / SIDE

    def contains(self, point, slack=0):
        values = [*point, *(1 - x for x in point), *(self.value(w, point) for w in self.walls)]
        return min(values) >= -slack

    def layout(self, point):
        return [[[self.value(c, point) for c in v] for v in shape] for shape in self.shapes]

    def areas(self, point):
        return white_area(self.layout(point)), black_area(self.layout(point))


def rounded(text):
    return Fraction(str(number_of(parse(text)).rounded_down(10**30)))


def judge_optimum(family, found, points, rng):
    optimum, at = rounded(found["optimum"]), [rounded(found["at"][x]) for x in family.names]
    tiny = Fraction(1, 10**25)
    assert family.contains(at, tiny)
    layout = family.layout(at)  # rounding may make touching polygons overlap a little
    shoelace = (sum(x * v - y * u for (x, y), (u, v) in sides(shape)) for shape in layout)
    assert abs(min(sum(map(abs, shoelace)) / 2, black_area(layout)) - optimum) < tiny
    if family.below == "<":
        assert found["attained"] == all(0 < x < 1 for x in at)
    ranked = sorted((min(family.areas(point)), point) for point in points)
    for value, point in (ranked[-1], rng.choice(ranked)):
        for scale in (2 ** (3 + k // 3) for k in range(15)):
            step = [x + Fraction(rng.randint(-2, 2), scale) for x in point]
            if family.contains(step):
                value, point = max((value, point), (min(family.areas(step)), step))
        assert value < optimum + tiny
    assert family.prove("optimum", claim=found["optimum"] + " - 10^-60").status == "refuted"


def judge_curve(family, found):
    for arc in (arc for cell in found.get("equal_area_curve", ()) for arc in cell["arcs"]):
        x = (rounded(arc["from"]) + rounded(arc["to"])) / 2
        y = rounded(plain(parse(arc["formula"].replace(arc["over"], f"({x})"))))
        point = [{arc["over"]: x, arc["solved"]: y}.get(name) for name in family.names]
        if None not in point and family.contains(point):
            white, black = family.areas(point)
            assert abs(white - black) < 1e-20


def judge_area(family, which, points, rng):
    quantity = ("white-area", "black-area")[which]
    formula = family.prove(quantity).to_json()["formula"]
    for point in points:
        at = {x: evaluate(parse(str(c))) for x, c in zip(family.names, point, strict=True)}
        assert str(evaluate(parse(formula), at)) == str(family.areas(point)[which])
    point = rng.choice(points)
    spot = " and ".join(f"{x} = {c}" for x, c in zip(family.names, point, strict=True))
    inside = family.below == "<=" or all(0 < x < 1 for x in point)
    status = family.prove(quantity, claim=f"{formula} + ({spot})/10^60").status
    assert status == ("refuted" if inside else "proved")


def judge(seed):
    rng = random.Random(seed)
    family = RandomFamily(rng)
    grid = product([Fraction(k, 6) for k in range(7)], repeat=len(family.names))
    points = [list(point) for point in grid if family.contains(point)]
    points = rng.sample(points, min(len(points), 12))
    try:
        found = family.prove("optimum").to_json()
    except BadInput as error:
        assert not isinstance(error, PluginError)
        if ", when " in error.cause:
            values = error.cause.split(", when ")[1].split(", ")
            point = [Fraction(value.split(" = ")[1]) for value in values]
            layout = family.layout(point)
            assert family.contains(point) and (white_area(layout) is None or edges_cross(layout))
        return error.cause.split(",")[0]
    assert found["status"] == "proved"
    if points:
        judge_optimum(family, found, points, rng)
        judge_curve(family, found)
        judge_area(family, seed % 2, points, rng)
    return "proved"


def test_random_families(request):
    seeds = range(max(request.config.getoption("--campaign") // 4, 4))  # a family takes long
    assert Counter(map(judge, seeds))["proved"] >= len(seeds) // 4
