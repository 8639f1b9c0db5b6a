"""A sequence that has no definition, only first terms."""

from collections.abc import Iterable

from nzero.algebra import Scalar
from nzero.errors import NoBound
from nzero.kernel import Bound, Sequence
from nzero.language import N, Text, call


class KnownTerms(Sequence):
    """The terms a(offset), a(offset + 1), ... that are given, and nothing more."""

    finite = True

    def __init__(self, values: Iterable[Scalar], offset: int = 0) -> None:
        self.values, self.offset = list(values), offset

    def definition(self) -> Text:
        opening = f"Let a(n) be a sequence that starts with the {len(self.values)} given terms"
        return f"{opening}, from ", call("Eq", N, self.offset), "."

    def compute(self, count: int) -> list[Scalar]:
        return self.values

    def bound(self) -> Bound:
        raise NoBound("bare terms give no bound; that needs a definition, or `assume`")
