"""Files of terms: OEIS b-files, or plain lists."""

import re

from attrs import frozen

from nzero.algebra import Scalar
from nzero.errors import BadInput, Location
from nzero.language import evaluate, parse


@frozen
class TermList:
    """Terms, and the index of the first if the input gave one."""

    terms: tuple[Scalar, ...]
    offset: int | None = None


def parse_terms(text: str, name: str) -> TermList:
    """Read the text of a term file; `name` is where it came from."""
    rows = []
    for line, content in enumerate(text.split("\n"), 1):
        if words := re.findall(r"[^\s,]+", content.partition("#")[0]):
            try:
                rows.append((line, [evaluate(parse(word)) for word in words]))
            except BadInput as error:
                raise error.at(Location(name, line)) from None
    if not rows:
        raise BadInput("there are no terms", Location(name))
    if len(rows) == 1 or any(len(row) != 2 for _, row in rows):
        return TermList(tuple(term for _, row in rows for term in row))
    offset = int(rows[0][1][0])
    for n, (line, (index, _)) in enumerate(rows, offset):
        if index != n:
            raise BadInput(f"expected the index {n}, not {index}", Location(name, line))
    return TermList(tuple(term for _, (_, term) in rows), offset)
