"""The witness of a transfer matrix. Its lists are views, which cost nothing until they are read."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from attrs import frozen

from nzero.algebra import Scalar
from nzero.routes.transfer.reduction import Matrix, System, Vector, advanced


def witness(
    system: System, meanings: tuple[str, ...], start: int, skipped: int, scale: Scalar
) -> dict[str, Any]:
    """For a(start + j) = scale u M^(skipped + j) v. The row `start` is scale u M^skipped."""
    u, rows, v = system
    return {
        "kind": "transfer",
        "start": _Dense(u, rows, skipped, scale),
        "entries": _Entries(rows),
        "end": _Dense(v, rows),
        "from": start,
        **({"states": meanings} if meanings else {}),
    }


@frozen(repr=False)
class _Dense:
    """Every entry of `scale` times `vector` times a power of the matrix, the zeros too."""

    vector: Vector
    rows: Matrix
    power: int = 0
    scale: Scalar = 1

    def __iter__(self) -> Iterator[Scalar]:
        vector = advanced(self.vector, [self.rows] * self.power)
        if self.scale != 1:
            vector = {i: weight * self.scale for i, weight in vector.items()}
        return (vector.get(i, 0) for i in range(len(self.rows)))


@frozen(repr=False)
class _Entries:
    """The nonzero entries, as [i, j, weight]."""

    rows: Matrix

    def __iter__(self) -> Iterator[list[Scalar]]:
        return ([i, j, row[j]] for i, row in enumerate(self.rows) for j in sorted(row))
