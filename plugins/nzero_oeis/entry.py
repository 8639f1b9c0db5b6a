"""An OEIS entry, as far as nzero uses it."""

from attrs import frozen

from nzero.algebra import Scalar
from nzero.errors import Location


@frozen
class Terms:
    """The terms a(offset), a(offset + 1), ... that an entry shows."""

    values: tuple[Scalar, ...]
    offset: int


@frozen
class Entry:
    """`number` is the A-number, and `formulas` are the lines of the formula section."""

    number: str
    name: str
    terms: Terms
    formulas: tuple[str, ...]
    where: Location
