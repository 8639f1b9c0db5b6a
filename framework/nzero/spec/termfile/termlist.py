"""What a term file comes to."""

from attrs import frozen

from nzero.algebra import Scalar

MAX_OFFSET = 10**9


@frozen
class TermList:
    """Terms, and the index of the first if the input gave one."""

    terms: tuple[Scalar, ...]
    offset: int | None = None
