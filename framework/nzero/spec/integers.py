"""The `for` names with an infinite range, as in {m: 0..oo}. One job covers all their values."""

import re

from attrs import evolve

from nzero.language import Expr, Num, free_names
from nzero.spec.model import Range
from nzero.spec.node import Node

_RANGE = re.compile(r"([^.]+)\.\.([^.]+)")
_INFINITY = re.compile(r"(?i)\s*([-+]?)\s*(?:oo|inf|infinity|\N{INFINITY})\s*")


def unbounded(ranges: Node) -> dict[str, Node]:
    """The entries of `for` that have an infinite end, or an end that holds such a name or n."""
    found: dict[str, Node] = {}
    for name, node in ranges.entries().items():
        ends = _RANGE.fullmatch(node.value) if isinstance(node.value, str) else None
        for end in ends.groups() if ends else ():
            if _INFINITY.fullmatch(end) or {"n", *found} & set(re.findall(r"[A-Za-z]\w*", end)):
                found[name] = node
    return found


def read_ranges(ranges: Node, first: Node | None, claimed: int | None) -> tuple[Range, ...]:
    """The infinite ranges of `for`, and then that of n, from `first` or else from `claimed`."""
    found: list[Range] = []
    for name, node in unbounded(ranges).items():
        known = {"n", *(earlier.name for earlier in found)}
        low, high = str(node.value).split("..")
        found.append(Range(name, _end(node, low, "-", known), _end(node, high, "", known)))
    if not found:
        return ()
    known = {earlier.name for earlier in found}
    start = None if claimed is None else Num(claimed)
    return *found, Range("n", _end(first, first.text(), "", known) if first else start, None)


def _end(node: Node, text: str, sign: str, known: set[str]) -> Expr | None:
    if infinite := _INFINITY.fullmatch(text):
        if infinite[1].strip("+") != sign:
            raise node.error("this range is empty; write one such as 0..oo or -oo..oo")
        return None
    end = evolve(node, value=text).expression()
    if strangers := free_names(end) - known:
        raise node.error(f"'{min(strangers)}' is not an earlier `for` name")
    return end
