"""The `for` names with an infinite range, as in {m: 0..oo}. One job covers all their values."""

import re

from attrs import evolve

from nzero.language import Expr, Num, call, free_names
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
    start = _start(first, claimed, {earlier.name for earlier in found})
    return *found, Range("n", start, None)


def _start(first: Node | None, claimed: int | None, known: set[str]) -> Expr | None:
    """The least n, by `from` and by the claim's own range."""
    if first is None:
        return None if claimed is None else Num(claimed)
    if _INFINITY.fullmatch(first.text()):
        raise first.error("n has a first value; for all integers use a `for` name, as m: -oo..oo")
    start = _end(first, first.text(), "", known)
    if start is None or claimed is None or start == Num(claimed):
        return start
    if not free_names(start):
        raise first.error(f"the claim says n >= {claimed}, but `from` differs; give one of them")
    return call("Max", start, claimed)


def _end(node: Node, text: str, sign: str, known: set[str]) -> Expr | None:
    if infinite := _INFINITY.fullmatch(text):
        if infinite[1].strip("+") != sign:
            raise node.error("this range is empty; write one such as 0..oo or -oo..oo")
        return None
    end = evolve(node, value=text).expression()
    if strangers := free_names(end) - known:
        raise node.error(f"'{min(strangers)}' is not an earlier `for` name")
    return end
