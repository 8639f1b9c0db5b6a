"""The English of array, word, path and tiling counts, read into specs.

>>> read_count("Number of 3 X n binary arrays with no element equal to any vertical neighbor.", 1)
... # doctest: +ELLIPSIS
Readings(specs=({'problem': 'arrays', 'params': {'height': 3, 'alphabet': 2, ...}},), unread=None)
>>> read_count("Number of n X 3 binary arrays with a pleasant look.", 1).unread
'pleasant look'

`words` cuts a name into words, `grammar` loads the phrases, and `parser` finds every way to cover
the words with them. `meanings` works out what each way says, in the terms of `cells`, and `draft`
gathers that into a spec. See docs/oeis-phrases.md.
"""

from typing import Any

from attrs import frozen

__all__ = ["Readings", "is_table", "read_column", "read_count", "read_row"]


@frozen
class Readings:
    """The specs that a name can mean; or none, and the words that were not understood."""

    specs: tuple[dict[str, Any], ...]
    unread: str | None = None


def read_count(name: str, offset: int) -> Readings:
    """Read a name such as "Number of n X 3 0..1 arrays with ...". Each spec starts at `offset`."""
    from nzero_oeis.counts.reading import read

    return Readings(*read(name, offset))


def is_table(name: str) -> bool:
    """Whether the name defines T(n,k)."""
    from nzero_oeis.counts.reading import table_entry

    return table_entry(name) is not None


def read_column(name: str, k: int, offset: int = 1) -> Readings:
    """Column k of "T(n,k) = number of ...", as a sequence in n from `offset` on."""
    from nzero_oeis.counts.reading import read_table

    return Readings(*read_table(name, {"k": str(k)}, offset))


def read_row(name: str, n: int, offset: int = 1) -> Readings:
    """Row n of such a table. The specs' own n is the table's k, from `offset` on."""
    from nzero_oeis.counts.reading import read_table

    return Readings(*read_table(name, {"n": str(n), "k": "n"}, offset))
