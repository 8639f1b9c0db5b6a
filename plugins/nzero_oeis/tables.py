"""The columns and rows of a table T(n,k), which an entry lists by antidiagonals."""

from collections.abc import Iterator
from itertools import count

from attrs import frozen

from nzero.api import Registry
from nzero_oeis import counts
from nzero_oeis.entry import Entry, Terms
from nzero_oeis.names import Unread
from nzero_oeis.reading import FEWEST_TERMS, Reading, fitting

_LEADING = 3  # slices that are checked before a later one


@frozen
class Slice:
    """The column k = `index`, or the row n = `index`, as a sequence of its own."""

    kind: str
    index: int

    def __str__(self) -> str:
        return f"{self.kind} {self.index}"


def _places(offset: int) -> Iterator[tuple[int, int]]:
    """The places (n, k), with n rising along each antidiagonal."""
    return ((offset + i, offset + total - i) for total in count() for i in range(total + 1))


def layouts(entry: Entry, part: Slice) -> list[Terms]:
    """A slice's terms if the antidiagonals run downwards, and if they run upwards."""
    cells = list(zip(_places(entry.terms.offset), entry.terms.values, strict=False))
    axes = (1, 0) if part.kind == "column" else (0, 1)
    found = (tuple(term for place, term in cells if place[axis] == part.index) for axis in axes)
    return [Terms(values, entry.terms.offset) for values in found]


def read_slice(entry: Entry, part: Slice, registry: Registry) -> tuple[Reading, Terms]:
    """The reading of a slice, and the entry's terms in it.

    A late slice has few terms in the entry, so the first slices must fit too, in the same layout.
    The very first is not enough, as it is blind to a condition between columns or rows.
    """
    first, faults = entry.terms.offset, []
    earlier = [Slice(part.kind, i) for i in range(first, min(part.index, first + _LEADING))]
    for layout in range(2):
        try:
            for each in (*earlier, part):
                terms = layouts(entry, each)[layout]
                fewest = FEWEST_TERMS if each.index == first else 1
                reading = _read(entry, each, terms, fewest, registry)
            return reading, terms
        except Unread as unread:
            faults.append(unread)
    raise faults[0]


def _read(entry: Entry, part: Slice, terms: Terms, fewest: int, registry: Registry) -> Reading:
    read = counts.read_column if part.kind == "column" else counts.read_row
    found = read(entry.name, part.index, terms.offset)
    if not found.specs:
        raise Unread.at(found.unread or entry.name)
    try:
        return fitting(found.specs, terms, registry, fewest)
    except Unread as unread:
        raise Unread(f"in {part}, {unread.reason}") from None
