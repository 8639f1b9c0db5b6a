"""The mean cost of a divide-and-conquer algorithm, stated by its recurrence."""

from typing import Any

from nzero.language import Expr, Iterated, N, Num, Sym, call
from nzero.plugin import Result, Sequence
from nzero_coq.recurrences import defined_by
from nzero_coq.setting import Setting
from nzero_coq.syntax import Refused, require_known

_K = Sym("k")

# The variants of Quicksort whose cost for one partition depends only on n and the pivot's rank k.
_TOLLS = {"comparisons": N - 1, "swaps-1": _K - 1, "swaps-3": _K}


def _mean(toll: Expr, split: Expr, start: int, sequence: Sequence) -> Setting:
    cost = split * (call("a", _K - 1) + call("a", N - _K) + toll)
    return defined_by(call("a", N), Iterated("Sum", cost, "k", Num(1), N), start, sequence)


def _require_mean(given: Any, *known: str) -> None:
    require_known(given, {"moment", "kind", "at", *known})
    if given.moment != 1 or given.kind not in ("central", "raw", "factorial"):
        raise Refused("of a cost's moments, only the mean is covered")


def quicksort(result: Result, sequence: Sequence) -> Setting:
    given = result.spec.params
    if given.variant not in _TOLLS:
        raise Refused(f"the variant {given.variant} is not covered")
    _require_mean(given, "variant")
    return _mean(_TOLLS[given.variant], 1 / N, 2, sequence)


def divide_and_conquer(result: Result, sequence: Sequence) -> Setting:
    given = result.spec.params
    _require_mean(given, "toll", "split", "initial")
    return _mean(given.toll, given.split, max(given.initial) + 1, sequence)
