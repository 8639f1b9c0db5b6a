"""Pictures for reports: a spanning tree, a resistance, and the law of the vertical edges."""

from __future__ import annotations

import random
from collections.abc import Iterator
from functools import partial
from itertools import islice, product
from math import exp, pi, sqrt
from typing import Any

from attrs import evolve

from nzero.algebra import ONE, symbol
from nzero.algebra.polynomials import fraction_in
from nzero.plugin import Figure
from nzero_spanning_trees import spectral
from nzero_spanning_trees.asymptotics import end_energy, resistance_line
from nzero_spanning_trees.counts import SpectralCount
from nzero_spanning_trees.family import Family
from nzero_spanning_trees.parameters import TreeParams
from nzero_spanning_trees.problem import family_of
from nzero_spanning_trees.ratios import Resistance

LAYERS = 20


def figures(given: TreeParams) -> Iterator[Figure]:
    family = family_of(given)
    if family.product != "path":
        return
    k, counted = family.graph.size, given.count == "trees" and given.moment is None
    if counted and family.is_grid and family.weight != 1 and k > 3:
        caption = f"A random spanning tree of the {k} by {LAYERS} grid, with its vertical edges."
        yield Figure(caption, partial(_draw_tree, k))
    if given.count == "resistance" and family.has_positive_weight and k > 2:
        caption = "The resistance less its linear part, between Doyle's bounds, and its limit."
        if resistance_line(family)[0]:
            yield Figure(caption, partial(_draw_resistance, family))
    if given.moment == 4 and given.count == "trees" and k > 1:
        caption = (
            f"The number of vertical edges in a random spanning tree for n = {LAYERS}, and the"
            " normal curve with the same mean and variance."
        )
        weight = family.weight if family.has_positive_weight else ONE
        yield Figure(caption, partial(_draw_law, evolve(family, weight=weight)))


def _draw_tree(k: int, figure: Any) -> None:
    """A uniform spanning tree, by Aldous and Broder: a random walk's first entry to each vertex."""
    axes, chance = figure.subplots(), random.Random(0)
    here, unseen = (0, 0), set(product(range(LAYERS), range(k)))
    axes.scatter(*zip(*unseen, strict=True), s=10, color="0.25", zorder=3)
    unseen.remove(here)
    while unseen:
        dx, dy = chance.choice([(1, 0), (-1, 0), (0, 1), (0, -1)])
        x, y = here[0] + dx, here[1] + dy
        if (x, y) in unseen:
            unseen.remove((x, y))
            axes.plot([here[0], x], [here[1], y], color="C1" if dy else "C0", linewidth=2.5)
        if 0 <= x < LAYERS and 0 <= y < k:
            here = x, y
    axes.set_aspect("equal")
    axes.set_axis_off()


def _draw_resistance(family: Family, figure: Any) -> None:
    axes, sizes = figure.subplots(), range(2, 13)
    resistance, (slope, constant) = Resistance(family, SpectralCount), resistance_line(family)
    excess = [float(resistance.term(n) - (n - 1) * slope) for n in sizes]
    axes.axhspan(0, float(end_energy(family)), color="C0", alpha=0.12, label="Doyle's bounds")
    axes.axhline(float(constant.decimal + slope), color="C1", linestyle="--", label="limit")
    axes.plot(sizes, excess, "o", color="C0", label="exact")
    axes.set(xlabel="n", ylabel=f"a(n) - (n - 1)/{family.graph.size}")
    axes.legend(loc="lower right")


def _draw_law(family: Family, figure: Any) -> None:
    marked = spectral.terms(evolve(family, weight=symbol("v")))
    counts, _ = fraction_in(next(islice(marked, LAYERS - 1, None)), "v")
    weights = [c * family.weight**j for j, c in enumerate(counts)]
    law = {j: float(w / sum(weights)) for j, w in enumerate(weights)}
    mean = sum(j * p for j, p in law.items())
    variance = sum((j - mean) ** 2 * p for j, p in law.items())
    shown = [j for j, p in law.items() if p > 1e-4]
    points = [j / 10 for j in range(10 * shown[0] - 5, 10 * shown[-1] + 6)]
    axes = figure.subplots()
    axes.bar(shown, [law[j] for j in shown], color="C0", alpha=0.6)
    if variance:
        curve = [exp(-((x - mean) ** 2) / variance / 2) / sqrt(2 * pi * variance) for x in points]
        axes.plot(points, curve, color="C1")
    axes.set(xlabel="vertical edges", ylabel="probability")
    axes.locator_params(axis="x", integer=True)
