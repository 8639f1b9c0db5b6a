"""The numbers u M^j v of a large integer matrix, by exact arithmetic on arrays of machine words.

Each entry of M^j v is written in base B = 2^b, with signed digits, the limbs, of size at most B.
M acts on every column of limbs alike, and carries are passed on once a step. That is several
times as fast as adding long integers one by one.

No word overflows. No step multiplies sizes by more than G = 2^(62 - b), so all sums stay within
2^62. The carry then leaves a limb of size at most B/2 + G + 1, which is below B as G <= 2^30.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from itertools import zip_longest
from typing import Any, TypeAlias

import numpy as np
from flint import fmpz, fmpz_poly

from nzero.kernel.transfer.factors import Factored
from nzero.kernel.transfer.reduction import Matrix

_BLOCK = 16  # limbs of each entry that are worked on together; they should fit in the cache

Words: TypeAlias = np.ndarray[Any, np.dtype[np.int64]]


class _Sparse:
    """A matrix with its longest rows first, so that the k-th entries of all rows are one array.

    A few rows may be far longer than the others. Those are summed one at a time.
    """

    def __init__(self, matrix: Matrix, column_order: list[int]) -> None:
        place = {state: i for i, state in enumerate(column_order)}
        rows = [[(place[j], w) for j, w in matrix[i].items()] for i in _by_length(matrix)]
        long = sum(len(row) > i + 2 for i, row in enumerate(rows))
        self.long_rows = [np.array(row, np.int64).T.copy() for row in rows[:long]]
        self.diagonals: list[tuple[Words, Words | None]] = []
        for entries in zip_longest(*rows[long:]):
            places, weights = np.array(list(filter(None, entries)), np.int64).T.copy()
            self.diagonals.append((places, weights[:, None] if (weights != 1).any() else None))
        # Buffers are reused: fresh memory would cost more than the arithmetic.
        self.result, self.scratch = np.zeros((2, len(rows), _BLOCK), np.int64)

    def times(self, block: Words) -> Words:
        """The product, which the next call overwrites."""
        for i, (places, row) in enumerate(self.long_rows):
            self.result[i] = np.einsum("j,jk->k", row, block.take(places, axis=0))
        sums = self.result[len(self.long_rows) :]
        for k, (places, weights) in enumerate(self.diagonals):
            summands = (self.scratch if k else sums)[: len(places)]
            block.take(places, axis=0, out=summands, mode="clip")  # the default mode copies
            if weights is not None:
                summands *= weights
            if k:
                sums[: len(places)] += summands
        return self.result


def _by_length(matrix: Matrix) -> list[int]:
    return sorted(range(len(matrix)), key=lambda i: -len(matrix[i]))


def terms(form: Factored, growth: int) -> Iterator[fmpz]:
    """Yield u M^j v for j = 0, 1, ..., where `growth`, at most 2^30, is G above."""
    initial, factors, final = form
    bits = 62 - (growth - 1).bit_length()
    orders = [_by_length(factor) for factor in factors]
    total = _Sparse([initial], orders[0])
    steps = [_Sparse(*pair) for pair in zip(factors, orders[1:] + orders[:1], strict=True)][::-1]
    blocks: list[Words] = []
    carry = np.array([final.get(state, 0) for state in orders[0]], np.int64)
    high = np.empty((len(carry), _BLOCK), np.int64)
    while True:
        if carry.any():
            blocks.append(np.zeros((len(carry), _BLOCK), np.int64))
            blocks[-1][:, 0] = carry
        limbs = [limb for block in blocks for limb in total.times(block)[0].tolist()]
        yield fmpz_poly(limbs)(fmpz(2) ** bits)
        carry[:] = 0
        for block in blocks:
            sums = reduce(lambda column, step: step.times(column), steps, block)
            np.add(sums, 1 << bits - 1, out=high)
            high >>= bits
            np.subtract(sums, np.left_shift(high, bits, out=block), out=block)
            block[:, 0] += carry
            block[:, 1:] += high[:, :-1]
            carry[:] = high[:, -1]
