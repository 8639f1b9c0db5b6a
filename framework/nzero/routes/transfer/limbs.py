"""Products with a large integer matrix, by exact arithmetic on arrays of machine words.

Each entry of a column is written in base B = 2^b, with signed digits, the limbs, of size at most B.
M acts on every column of limbs alike, and carries are passed on once a step. That is several
times as fast as adding long integers one by one.

No word overflows. With G = 2^(61 - b) as in `Factored.growth`, a step and a multiple of v each
give at most G B, so all sums stay within 2^62. The carry then leaves a limb of size at most
B/2 + 2G + 1, which is below B as G <= 2^28.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, groupby, islice, repeat, zip_longest
from math import ceil
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from flint import fmpz, fmpz_poly

from nzero.routes.transfer.circuit import Circuit
from nzero.routes.transfer.factors import Factored
from nzero.routes.transfer.reduction import Vector

BLOCK = 16  # primes that are worked on together, or up to twice as many in a large matrix
_WIDEST = 56  # limbs of each entry that are worked on together
_BATCH = 4096  # nodes that are worked on together

Words: TypeAlias = np.ndarray[Any, np.dtype[np.int64]]


class _Pass(NamedTuple):
    """One summand for each of the nodes from the place `first` on."""

    first: int
    places: Words  # of the summands
    weights: Words | None
    is_leading: bool  # whether these are the first summands of their nodes


class _Plan:
    """A circuit as passes over a list of `length` nodes, which starts with x and ends with M x.

    Both have their entries in the order of `states`.
    """

    def __init__(self, circuit: Circuit) -> None:
        sums = dict(circuit.sums)
        uses = Counter(chain([circuit.total], circuit.outputs, *sums.values()))
        # An entry of M x that nothing else reads waits for the end. Any other is copied there.
        last = [sums.pop(i) if uses[i] == 1 and i in sums else {i: 1} for i in circuit.outputs]
        self.states = sorted(range(circuit.size), key=lambda i: _shape(last[i]))
        self._place = place = {state: k for k, state in enumerate(self.states)}
        self.length, self.passes = circuit.size, list[_Pass]()
        layers = defaultdict(list)
        for i in sums:
            layers[circuit.depth[i]].append(i)
        for _, layer in sorted(layers.items()):
            # Neighbours then read from neighbours, which suits the cache.
            layer.sort(key=lambda i: (_shape(sums[i]), min((place[j] for j in sums[i]), default=0)))
            place.update((i, k) for k, i in enumerate(layer, self.length))
            self._append([sums[i] for i in layer])
        self._append([last[state] for state in self.states])
        self.total = place[circuit.total]

    def _append(self, rows: list[Vector]) -> None:
        """Add nodes that read only earlier ones, and that are in the order of `_shape`."""
        for is_weighted, alike in groupby(rows, _is_weighted):
            while batch := list(islice(alike, _BATCH)):
                placed = (sorted((self._place[j], w) for j, w in row.items()) for row in batch)
                for k, entries in enumerate(zip_longest(*placed)):
                    places, weights = np.array(list(filter(None, entries)), np.int64).T.copy()
                    factors = weights[:, None] if is_weighted else None
                    self.passes.append(_Pass(self.length, places, factors, k == 0))
                self.length += len(batch)


def _is_weighted(row: Vector) -> bool:
    return any(weight != 1 for weight in row.values())


def _shape(row: Vector) -> tuple[bool, int]:
    """The longest sums come first, so that the k-th summands of a batch go to its first nodes."""
    return _is_weighted(row), -len(row)


class _Step:
    """Works out `product` = M x for a block `x` of `width` columns."""

    def __init__(self, plan: _Plan, width: int) -> None:
        # Buffers and their views are made once: fresh memory would cost more than the arithmetic.
        values, scratch = _zeros(plan.length, width), _zeros(min(plan.length, _BATCH), width)
        self.x, self.product = values[: len(plan.states)], values[-len(plan.states) :]
        self._total = values[plan.total]
        self._passes: list[tuple[Words, Words, Words | None, Words, Words]] = []
        for first, places, weights, is_leading in plan.passes:
            sums = values[first : first + len(places)]
            summands = sums if is_leading else scratch[: len(places)]
            factors = None if weights is None else np.tile(weights, width)
            self._passes.append((values[:first], places, factors, summands, sums))

    def take(self) -> list[int]:
        """Take the step, and return u x."""
        for earlier, places, weights, summands, sums in self._passes:
            earlier.take(places, 0, summands, "clip")  # the default mode copies
            if weights is not None:
                summands *= weights
            if summands is not sums:
                sums += summands
        return list(self._total.tolist())


class WordMatrix:
    """A row u, matrix M and column v whose `growth` is at most 2^28, and a circuit for them."""

    def __init__(self, form: Factored, growth: int, circuit: Circuit | None = None) -> None:
        self._plan = _Plan(circuit or Circuit(form))
        self._final = np.array([form.final.get(i, 0) for i in self._plan.states], np.int64)
        self.bits = 61 - (growth - 1).bit_length()
        # More primes at once are quicker, but wasted on the shorter numbers of a smaller matrix.
        self.width = min(max(len(self._final) // 560 * 4, BLOCK), 2 * BLOCK)

    def coefficients(self, q: Iterable[int] = (1,)) -> Iterator[fmpz]:
        """Yield those of q(t) times the sum of u M^j v t^j, by Horner's rule: x = M x + q_j v."""
        bits, size = self.bits, len(self._final)
        entries, kinds = np.unique(self._final, return_inverse=True)
        blocks = np.zeros((1, size, 0), np.int64)  # of M x, before the carries
        for coefficient in chain(q, repeat(0)):
            used = max(_used(blocks), ceil(coefficient.bit_length() / bits))
            if not used:  # as at every step after a true denominator
                blocks = blocks[:1, :, :0]
                yield fmpz(0)
                continue
            if not used < blocks[:, 0].size <= used + 5 * len(blocks):
                blocks = _resized(blocks, used + 1)  # one limb is left free, for the last carry
                step, high = _Step(self._plan, blocks.shape[2]), _zeros(*blocks.shape[1:])
            digits = _digits(coefficient, bits, blocks[:, 0].size).reshape(len(blocks), -1)
            x, carry = step.x, np.zeros(size, np.int64)
            limbs: list[int] = []
            for sums, row in zip(blocks, digits, strict=True):
                if row.any():
                    sums += np.outer(entries, row).take(kinds, 0, high, "clip")
                np.add(sums, 1 << bits - 1, out=high)
                high >>= bits
                np.subtract(sums, np.left_shift(high, bits, out=x), out=x)
                # Each carry moves one place on, and the last of a row waits for the next block.
                x[:, 0] += carry
                carry = high[:, -1].copy()
                high[:, -1] = 0
                x.ravel()[1:] += high.ravel()[:-1]
                limbs += step.take()
                sums[:] = step.product
            yield fmpz_poly(limbs)(fmpz(2) ** bits)

    def residues(self, moduli: list[int]) -> Iterator[list[int]]:
        """Yield u M^j v for j = 0, 1, ..., modulo each of some numbers just below 2^`bits`."""
        step = _Step(self._plan, len(moduli))
        x, words = step.x, _zeros(*step.x.shape)
        words[:] = moduli
        sums = self._final[:, None] % words
        # Dividing words is slow. Taking (s >> b) (B - c) from s leaves less than B + c |s|/B.
        is_once_enough = (2**self.bits - min(moduli)) << 62 <= 4**self.bits
        while True:
            np.right_shift(sums, self.bits, out=x)
            x *= words
            np.subtract(sums, x, out=x)
            if not is_once_enough:
                x -= (x >> self.bits) * words
            yield [total % m for total, m in zip(step.take(), moduli, strict=True)]
            sums = step.product


def _digits(number: int, bits: int, count: int) -> Words:
    """The lowest digits in base 2^`bits`, each with the sign of the number."""
    size, mask = abs(number), (1 << bits) - 1
    digits = np.array([size >> bits * k & mask for k in range(count)], np.int64)
    return digits if number > 0 else -digits


def _used(blocks: Words) -> int:
    """How many limbs there are up to the highest that is not 0 in every entry."""
    used, width = blocks[:, 0].size, blocks.shape[2]
    while used and not blocks[(used - 1) // width, :, (used - 1) % width].any():
        used -= 1
    return used


def _resized(blocks: Words, limbs: int) -> Words:
    """The same column, in as few blocks of one width as hold at least so many limbs."""
    count = ceil(limbs / _WIDEST)
    size, width = blocks.shape[1], 4 * ceil(limbs / count / 4)
    column, kept = np.zeros((size, count * width), np.int64), np.hstack(list(blocks))[:, :limbs]
    column[:, : kept.shape[1]] = kept
    return np.stack(np.hsplit(column, count))


def _zeros(height: int, width: int) -> Words:
    """An array that starts where a line of the cache does, which makes adding it quicker."""
    room = np.zeros(height * width + 8, np.int64)
    return room[-room.ctypes.data % 64 // 8 :][: height * width].reshape(height, width)
