"""Functions of real parameters that are quadratics on the cells of a polytope."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import combinations_with_replacement
from math import comb
from typing import Any

from attrs import frozen
from flint import fmpq, fmpq_mpoly

from nzero import progress
from nzero.algebra.polytope import Point, Polytope, coordinates, mean, opposite
from nzero.errors import PluginError
from nzero.kernel.space import Lemma, Step
from nzero.language import Expr, Sym
from nzero.plugin import LazyWitness
from nzero_queens.optimum.chambers import Chamber, explore
from nzero_queens.optimum.domain import Domain, inequality, shown
from nzero_queens.optimum.maximin import Cell

LATTICE = Lemma(
    "Lattice of a simplex",
    "A polynomial of degree at most d is 0 on the affine hull of a simplex of dimension p if it "
    "is 0 at the binomial(p + d, d) means of d vertices, taken with repetition.",
    "By induction on p + d. The means that avoid one vertex are the lattice of the opposite "
    "facet, so the polynomial is 0 on that facet, and is the facet's equation times a polynomial "
    "of degree at most d - 1. The other means are the lattice of degree d - 1 of a smaller "
    "simplex, and lie off the facet.",
)


def lattice(simplex: Sequence[Point], degree: int) -> Iterator[Point]:
    """Points of a simplex whose values fix a polynomial of this degree."""
    return map(mean, combinations_with_replacement(simplex, degree))


class Family(ABC):
    """Two continuous, piecewise quadratic functions on a domain. Write the three methods."""

    domain: Domain
    symbols: tuple[Expr, Expr]  # what statements call the functions

    @abstractmethod
    def values(self, point: Point) -> tuple[fmpq, fmpq]:
        """The exact values at one point, from the definition."""

    @abstractmethod
    def quadratics(self, chamber: Chamber) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        """The functions on a chamber, by a computation that asks it for every sign it uses."""

    @abstractmethod
    def derivation(self) -> Step:
        """Why the functions are continuous, and quadratics on each such chamber."""

    @cached_property
    def cells(self) -> list[Cell]:
        """Cells that tile the domain, whose quadratics agree with the values at N0 points."""
        whole = self.domain.polytope
        found = [Cell(c.polytope, quadratics) for c, quadratics in explore(whole, self.quadratics)]
        cells, values = merged(found, whole), cache(self.values)
        for done, cell in enumerate(cells):
            progress.report("Comparing values on cells", done, len(cells))
            # No proof needs the centre; it exposes a wrong cell.
            for point in (*lattice(cell.polytope.simplex(), 2), mean(cell.polytope.vertices)):
                if tuple(q(*coordinates(point)) for q in cell.quadratics) != values(point):
                    at = self.domain.values(point)
                    raise PluginError(f"the values at {at} contradict the problem's quadratics")
        return cells

    @property
    def n0(self) -> int:
        """How many points fix the quadratics on all the cells."""
        return len(self.cells) * comb(len(self.domain.free) + 2, 2)

    def cell_step(self) -> Step:
        """Why the functions are the cells' quadratics."""
        number = len(self.cells)
        points = self.n0 // number
        where = "The domain is one cell, on which" if number == 1 else f"On each of {number} cells,"
        fixed = "one exact value fixes" if points == 1 else f"exact values at {points} points fix"
        f, g = self.symbols
        text = f"{where} ", f, " and ", g, f" are polynomials of degree at most 2, which {fixed}."
        found: Any = _Cells(self.symbols, self.domain.free, self.domain.parameters, self.cells)
        return Step("cells", text, (self.derivation(),), LATTICE, witness=found)


@frozen
class _Cells(LazyWitness):
    symbols: tuple[Expr, Expr]
    free: tuple[str, ...]
    parameters: dict[str, fmpq_mpoly]
    cells: list[Cell]

    kind = "cells"

    def fields(self) -> dict[str, Any]:
        others = {x: shown(p) for x, p in self.parameters.items() if x not in self.free}
        return {
            "check": "Each cell is cut out by its walls, and is the convex hull of its vertices."
            " On it the two functions are its quadratics, so they agree at shared vertices.",
            "functions": list(self.symbols),
            "variables": list(map(Sym, self.free)),
            "other parameters": others,
            "cells": list(map(self._spelt, self.cells)),
        }

    def _spelt(self, cell: Cell) -> dict[str, Any]:
        return {
            "walls": [inequality(x, self.free) for x in cell.polytope.walls if any(x[1:])],
            "vertices": list(map(coordinates, cell.polytope.vertices)),
            "quadratics": list(map(shown, cell.quadratics)),
        }


def merged(cells: Sequence[Cell], whole: Polytope) -> list[Cell]:
    """The same functions on fewer cells: those with equal quadratics join where that is convex."""
    groups = defaultdict(list)
    for cell in cells:
        groups[str(cell.quadratics)].append(cell)
    return [
        Cell(polytope, group[0].quadratics)
        for group in groups.values()
        for polytope in _joined([cell.polytope for cell in group], whole)
    ]


def _joined(parts: list[Polytope], whole: Polytope) -> list[Polytope]:
    if len(parts) > 2 and (union := whole.union(parts)):
        return [union]
    done: list[Polytope] = []
    while parts:
        part = parts.pop()
        for other in done:
            if _flush(part, other) and _flush(other, part) and (both := whole.union([part, other])):
                done.remove(other)
                parts.append(both)
                break
        else:
            done.append(part)
    return done


def _flush(part: Polytope, other: Polytope) -> bool:
    """A quick test that a convex union passes: only a shared wall of `part` cuts off `other`."""
    if not any(opposite(wall) in other.walls for wall in part.walls):
        return False
    return sum(min(other.values(wall)) < 0 for wall in part.walls) == 1
