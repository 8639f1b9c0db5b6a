"""The parameters of `quicksort` and `divide-and-conquer`."""

from collections.abc import Collection

from attrs import Factory, frozen

from nzero.algebra import ZERO, Scalar, parameters_of
from nzero.errors import unknown_name
from nzero.language import Expr, N, free_names
from nzero.plugin import BadInput, param, params

VARIANTS = (
    "comparisons",
    *(f"swaps-{i}" for i in range(1, 6)),
    "dual-comparisons",
    "dual-swaps",
    "three-pivot",
    "k-pivot",
)
SEARCHES = ("binary", "linear")
READINGS = ("recurrence", "top-level")
KINDS = ("central", "raw", "factorial", "distribution")

MAX_ORDER = 30
MAX_PIVOTS = 16
MAX_AT = 300


@frozen
class MomentParams:
    moment: int = param(params.integer(1, MAX_ORDER), "the order; moment 1 is the mean", 1)
    kind: str = param(
        params.choice(*KINDS),
        "central, raw or factorial; or distribution, for the generating function in t",
        "central",
    )
    versus: str | None = param(
        params.choice(*VARIANTS[:-1]), "a Quicksort variant whose value is subtracted", None
    )
    at: int | None = param(
        params.integer(0, MAX_AT), "a size at which to give ten scaled moments as corollaries", None
    )


@frozen
class QuicksortParams(MomentParams):
    variant: str = param(params.choice(*VARIANTS), "what is counted", "comparisons")
    pivots: int | None = param(params.integer(1, MAX_PIVOTS), "for k-pivot: how many", None)
    search: str | None = param(
        params.choice(*SEARCHES), "for k-pivot: binary (the default) or linear", None
    )
    reading: str | None = param(
        params.choice(*READINGS),
        "for swaps-5: the printed recurrence (the default), or top-level for the printed means",
        None,
    )


@frozen
class DivideAndConquerParams(MomentParams):
    toll: Expr = param(params.formula(), "the cost of one split, in n and the pivot's rank k")
    split: Expr = param(params.formula(), "the probability of the rank k = 1..n", 1 / N)
    initial: dict[int, Scalar] = param(
        params.indexed(params.value()),
        "the costs of the smallest sizes",
        Factory(lambda: {0: ZERO, 1: ZERO}),
    )

    @property
    def names(self) -> frozenset[str]:
        """The symbolic parameters of the costs."""
        return (free_names(self.toll) | parameters_of(self.initial.values())) - {"n", "k"}


def check_options(
    variant: str, pivots: int | None, search: str | None, reading: str | None = None
) -> None:
    """Refuse an unknown variant, and options that are wrong or belong to another."""
    options: list[tuple[str, object, str, Collection[object]]] = [
        ("variant", variant, variant, VARIANTS),
        ("pivots", pivots, "k-pivot", range(1, MAX_PIVOTS + 1)),
        ("search", search, "k-pivot", SEARCHES),
        ("reading", reading, "swaps-5", READINGS),
    ]
    for key, value, owner, allowed in options:
        if value is not None and value not in allowed:
            raise BadInput(unknown_name(key, str(value), map(str, allowed)), key=key)
        if value is not None and variant != owner:
            raise BadInput(f"'{key}' belongs to the variant {owner}, not to {variant}", key=key)
    if variant == "k-pivot" and pivots is None:
        raise BadInput("k-pivot needs the parameter 'pivots'", key="variant")
