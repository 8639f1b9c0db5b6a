"""Reading the text of a spec's `claim`."""

import re

from attrs import evolve

from nzero.language.linear import UNKNOWN
from nzero.spec.model import Claim
from nzero.spec.node import Node

_OEIS_LABEL = re.compile(r"(?i)^(?:(?:conjecture|empirical|D-finite with recurrence):?\s*)+")
_OEIS_RANGE = re.compile(r"\sfor (?:all )?n ?(>=?|\u2265) ?(-?[0-9]{1,9})$")


def read_claim(node: Node) -> tuple[Claim, int | None]:
    """The claim, and its first n if it is worded as in the OEIS, with "for n > 2"."""
    if node.is_mapping:
        if "gf" not in (entries := node.entries(["gf"])):
            raise node.error("write a formula, a recurrence, or {gf: ...}")
        return Claim(entries["gf"].expression(), is_gf=True), None
    node, first = node.resolved, None
    if not isinstance(text := node.value, str):
        raise node.error("write a formula, a recurrence, or {gf: ...}")
    text = _OEIS_LABEL.sub("", text.strip()).removesuffix(".")
    if scope := _OEIS_RANGE.search(text):
        text, first = text[: scope.start()].rstrip(" ,"), int(scope[2]) + (scope[1] == ">")
    gf = re.fullmatch(r"(?is)g\.f\.:?(.*)|\{\s*gf:(.*)\}", text)
    expr = evolve(node, value=(gf[1] or gf[2] or "") if gf else text).expression(
        [UNKNOWN] * (not gf)
    )
    return Claim(expr, is_gf=bool(gf)), first
