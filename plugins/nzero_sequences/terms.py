"""The `terms` problem: only the first terms are known."""

import re
from functools import cached_property
from itertools import pairwise
from pathlib import Path

from attrs import evolve, frozen

from nzero.algebra import Scalar, parameters_of
from nzero.plugin import (
    BadInput,
    KnownTerms,
    Node,
    Problem,
    Reader,
    Sequence,
    TermList,
    param,
    params,
    parse_terms,
    read_text,
)

# As formulas, 1-5, 2 -3, 4 8, 8 (1), 1.2E+15, 7L and NaN would each have a value that is not meant.
_NO_FORMULA = (
    r"-?[0-9./]++(?:[-\u2013][0-9]++|(?:\s++(?:-?[0-9./]++|\([0-9]++\)))++|[eE][-+]?[0-9]++|L)"
    r"|-?(?:NaN|nan|inf|Infinity|Indeterminate|None)"
)


def _values(node: Node) -> TermList:
    if node.is_mapping:
        by_index = params.indexed(evolve(params.value(), read=_term)).read(node)
        for n, index in enumerate(by_index, min(by_index, default=0)):
            if index != n:
                raise node.error(f"the index {n} is missing")
        return TermList(tuple(by_index.values()), min(by_index, default=None))
    if node.is_list:
        items = node.items()
        if items and items[-1].value in ("...", "\N{HORIZONTAL ELLIPSIS}"):
            items.pop()
        return _listed(items)
    return _pasted(node.text(), node)


def _listed(items: list[Node]) -> TermList:
    """YAML has already cut a pasted list at its commas and brackets."""
    if items and all(item.is_list and len(item.items()) == 2 for item in items):
        pairs = (", ".join(cell.text() for cell in item.items()) for item in items)
        return _pasted("[[" + "], [".join(pairs) + "]]", items[0])
    if len(items) == 1 and re.fullmatch(
        r"[-0-9/.]++(?:[\s;]++-?[0-9][0-9/.]*+)++", str(items[0].value)
    ):
        return _pasted(f"[{items[0].text()}]", items[0])
    for one, other in pairwise(items):
        if re.fullmatch(r"-?[1-9][0-9]{0,2},0[0-9]{2}", both := f"{one.value},{other.value}"):
            raise other.error(f"{both} is ambiguous; write numbers without commas")
    return TermList(tuple(map(_term, items)))


def _term(node: Node) -> Scalar:
    """One term. It may be a formula, unless it looks more like a number, a range or two terms."""
    if isinstance(node.resolved.value, str) and re.fullmatch(_NO_FORMULA, text := node.text()):
        terms = _pasted(text.replace("\n", " "), node).terms
        if len(terms) > 1:
            raise node.error(f"'{text[:40]}' is ambiguous; join it, or put a comma between")
        return terms[0]
    return node.scalar()


def _pasted(text: str, node: Node) -> TermList:
    try:
        return parse_terms(text, node.where.file)
    except BadInput as error:
        # The lines of a block start below its `|`.
        below = error.where.line if error.where and "\n" in text.strip() else None
        line = node.where.line and node.where.line + (below or 0)
        raise BadInput(error.cause, evolve(node.where, line=line)) from None


@frozen(slots=False)
class TermsParams:
    values: TermList | None = param(
        Reader(_values, {"type": ["array", "object", "string", "number"]}),
        "the terms, as a list",
        None,
    )
    file: Path | None = param(params.file(), "a b-file or list of terms, beside the spec", None)
    offset: int | None = param(
        params.integer(-(10**9), 10**9), "the first n (default: the file's, or 0)", None
    )

    def __attrs_post_init__(self) -> None:
        # The file is read with the spec, so that a worker on another machine gets its terms.
        _ = self.found

    @cached_property
    def found(self) -> TermList:
        if self.values and not self.file:
            return self.values
        if self.values or not self.file:
            raise BadInput("give either `values` or `file`")
        if not self.file.is_file():
            raise BadInput(f"there is no file {self.file}", key="file")
        return parse_terms(read_text(self.file), str(self.file))


def build(given: TermsParams) -> Sequence:
    found = given.found
    if not found.terms:
        raise BadInput("there are no terms", key="values")
    if "n" in parameters_of(found.terms):
        raise BadInput("a term cannot hold n; for a formula, use the problem `formula`")
    return KnownTerms(found.terms, found.offset or 0 if given.offset is None else given.offset)


PROBLEM = Problem(
    "terms",
    "a list or file of first terms",
    TermsParams,
    build,
    example="values: [0, 1, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89]",
)
