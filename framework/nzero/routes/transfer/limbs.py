"""Products with a large integer matrix, by exact arithmetic on arrays of machine words.

Each entry of a column is written in base B = 2^b, with signed digits, the limbs, of size at most B.
M acts on every column of limbs alike, and carries are passed on once a step. That is several
times as fast as adding long integers one by one.

No word overflows. With G = 2^(61 - b) as in `Factored.growth`, a step and a multiple of v each
give at most G B, so all sums stay within 2^62. The carry then leaves a limb of size at most
B/2 + 2G + 1, which is below B as G <= 2^28.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, repeat, zip_longest
from typing import Any, TypeAlias

import numpy as np
from flint import fmpz, fmpz_poly

from nzero.routes.transfer.factors import Factored
from nzero.routes.transfer.reduction import Matrix

BLOCK = 16  # limbs of each entry that are worked on together; they should fit in the cache

Words: TypeAlias = np.ndarray[Any, np.dtype[np.int64]]


class _Sparse:
    """A matrix with its longest rows first, so that the k-th entries of all rows are one array.

    A few rows may be far longer than the others. Those are summed one at a time. The entry of
    the state j is read from `place[j]`.
    """

    def __init__(self, matrix: Matrix, place: Mapping[int, int]) -> None:
        rows = [[(place[j], w) for j, w in row.items()] for row in matrix]
        long = sum(len(row) > i + 2 for i, row in enumerate(rows))
        self.height = len(rows)
        self.long_rows = [np.array(row, np.int64).T.copy() for row in rows[:long]]
        self.diagonals: list[tuple[Words, Words | None]] = []
        for entries in zip_longest(*rows[long:]):
            places, weights = np.array(list(filter(None, entries)), np.int64).T.copy()
            self.diagonals.append((places, weights[:, None] if (weights != 1).any() else None))

    def times(self, block: Words, result: Words, scratch: Words) -> None:
        """Write the product into `result`, whose rows for the empty rows are left as they are."""
        for i, (places, row) in enumerate(self.long_rows):
            result[i] = np.einsum("j,jk->k", row, block.take(places, axis=0))
        sums = result[len(self.long_rows) :]
        for k, (places, weights) in enumerate(self.diagonals):
            summands = (scratch if k else sums)[: len(places)]
            block.take(places, axis=0, out=summands, mode="clip")  # the default mode copies
            if weights is not None:
                summands *= weights
            if k:
                sums[: len(places)] += summands


def _by_length(matrix: Matrix) -> list[int]:
    return sorted(range(len(matrix)), key=lambda i: -len(matrix[i]))


class WordMatrix:
    """A row u, matrix M and column v whose `growth` is at most 2^28.

    The column, and after it what each factor makes of it, lie in one array. So a row of a factor
    that only copies an entry takes no work: its state shares the place of that entry.
    """

    def __init__(self, form: Factored, growth: int) -> None:
        self.bits = 61 - (growth - 1).bit_length()
        order = _by_length(form.factors[0])
        place = {state: i for i, state in enumerate(order)}
        self._total = _Sparse([form.initial], place)
        self._final = np.array([form.final.get(state, 0) for state in order], np.int64)
        self._steps, end = [], len(order)
        for factor in reversed(form.factors[1:]):
            copies = {i: place[min(r)] for i, r in enumerate(factor) if list(r.values()) == [1]}
            others = [i for i in _by_length(factor) if i not in copies]
            self._steps.append(_Sparse([factor[i] for i in others], place))
            place = copies | {state: i for i, state in enumerate(others, end)}
            end += len(others)
        self._steps.append(_Sparse([form.factors[0][i] for i in order], place))
        # Buffers are reused: fresh memory would cost more than the arithmetic.
        self._values = np.zeros((end + len(order), BLOCK), np.int64)
        self._scratch = np.zeros((max(step.height for step in self._steps), BLOCK), np.int64)

    def _times(self, block: Words) -> Words:
        """M times the block. The next call overwrites it."""
        values, end = self._values, len(block)
        values[:end] = block
        for step in self._steps:
            step.times(values[:end], values[end : end + step.height], self._scratch)
            end += step.height
        return values[-len(block) :]

    def _totals(self, block: Words) -> list[int]:
        """u times the block."""
        result = np.zeros((1, BLOCK), np.int64)
        self._total.times(block, result, self._scratch)
        return list(result[0].tolist())

    def coefficients(self, q: Iterable[int] = (1,)) -> Iterator[fmpz]:
        """Yield those of q(t) times the sum of u M^j v t^j, by Horner's rule: x = M x + q_j v."""
        bits, height = self.bits, len(self._final)
        blocks: list[Words] = []
        high = np.empty((height, BLOCK), np.int64)
        for coefficient in chain(q, repeat(0)):
            carry, rest, i = np.zeros(height, np.int64), abs(coefficient), 0
            while i < len(blocks) or rest or carry.any():
                if i == len(blocks):
                    blocks.append(np.zeros_like(high))
                block, i = blocks[i], i + 1
                sums = self._times(block)
                if rest:
                    digits = np.array([rest >> bits * k & (1 << bits) - 1 for k in range(BLOCK)])
                    np.outer(self._final, digits if coefficient > 0 else -digits, out=block)
                    sums, rest = np.add(block, sums, out=block), rest >> bits * BLOCK
                np.add(sums, 1 << bits - 1, out=high)
                high >>= bits
                np.subtract(sums, high << bits, out=block)
                block[:, 0] += carry
                block[:, 1:] += high[:, :-1]
                carry[:] = high[:, -1]
            while blocks and not blocks[-1].any():
                blocks.pop()
            limbs = [limb for block in blocks for limb in self._totals(block)]
            yield fmpz_poly(limbs)(fmpz(2) ** bits)

    def residues(self, moduli: list[int]) -> Iterator[list[int]]:
        """Yield u M^j v for j = 0, 1, ..., modulo each of `BLOCK` numbers below 2^`bits`."""
        words = np.tile(np.array(moduli, np.int64), (len(self._final), 1))
        block, inverses, multiples = self._final[:, None] % words, 1 / words, np.empty_like(words)
        while True:
            yield [total % m for total, m in zip(self._totals(block), moduli, strict=True)]
            # Dividing words is slow. A rounded quotient keeps the class, and about the same size.
            sums = self._times(block)
            np.multiply(sums, inverses, out=multiples, casting="unsafe")
            multiples *= words
            np.subtract(sums, multiples, out=block)
