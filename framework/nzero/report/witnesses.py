"""Any witness for a reader: what to check, each field by its shape, and all of it for SymPy."""

import builtins
import keyword
import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

from nzero.algebra import scalar
from nzero.language import Expr, Num, expression
from nzero.report import formulas, wording
from nzero.report.document import Block, Line, Matrix, Paragraph, Reference, Witness
from nzero.report.json_report import formula_text
from nzero.report.prose import line
from nzero.routes.kinds import Kind, kind_of

# In characters.
_LARGE = 700  # of all the fields; more is folded away, or goes to an appendix
_SHORT = 40  # such fields share a paragraph
_LONGEST_FORMULA = 1200
_LONGEST_ITEM = 1500
_LONGEST_ROW = 45  # of a matrix

_MOST_ROWS = 12  # of a matrix, and of a list that takes a line for each item


def shown(witness: Mapping[str, Any], reference: Reference, step: int | None) -> Witness:
    """A witness as a block. Whatever its fields leave out, its `code` has."""
    kind = kind_of(witness)
    fields = {k: _plain(x) for k, x in witness.items() if k not in ("kind", *Kind._fields)}
    assignments = "".join(f"{_name(key)} = {_python(value)}\n" for key, value in fields.items())
    code = f"from sympy import *\n{assignments}{kind.sympy}".rstrip()
    check = (Paragraph(line(kind.check)),) if kind.check else ()
    title = str(witness.get("kind", "data")) + (f", for step {step}" if step else "")
    return Witness(reference, title, (*check, *_fields(fields)), code, len(assignments) > _LARGE)


def _plain(value: Any) -> Any:
    """The value with lists for its views, and formulas for its scalars."""
    if isinstance(value, str | bool | Expr | None):
        return value
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, Iterable):
        return list(map(_plain, value))
    return Num(value) if isinstance(value, int) else expression(scalar(value))


def _name(key: str) -> str:
    name = re.sub(r"\W|^(?=\d)", "_", key, flags=re.ASCII) or "_"
    return f"{name}_" if keyword.iskeyword(name) or hasattr(builtins, name) or name == "S" else name


def _python(value: Any) -> str:
    if isinstance(value, Expr):
        text = formula_text(value)
        if re.search(r"\bE1\b", text):  # SymPy has a function of this name
            return f"S({text!r}, dict(E1=Symbol('E1')))"
        return text if re.fullmatch(r"-?\d{1,100}", text) else f"S({text!r})"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key!r}: {_python(x)}" for key, x in value.items()) + "}"
    return f"[{', '.join(map(_python, value))}]" if isinstance(value, list) else repr(value)


def _size(value: Any, most: int) -> int:
    """About how many characters a value takes; the count stops once past `most`."""
    if isinstance(value, Expr):
        return formulas.size(value, most)
    if not isinstance(value, list | dict):
        return len(str(value))
    total = 0
    for item in value.values() if isinstance(value, dict) else value:
        if (total := total + 2 + _size(item, most)) > most:
            break
    return total


def _fields(fields: dict[str, Any]) -> Iterator[Block]:
    waiting: list[str | Expr | Reference] = []
    for key, value in fields.items():
        if value in ([], {}):
            continue
        matrix = _matrix(value) if key == "entries" else None
        if not matrix and _size(value, _SHORT) <= _SHORT:
            waiting += [f"{'; ' * bool(waiting)}{key}: ", *_inline(value, _LONGEST_ITEM)]
            continue
        if waiting:
            yield Paragraph(tuple(waiting))
            waiting = []
        yield from [matrix] if matrix else _field(key, value)
    if waiting:
        yield Paragraph(tuple(waiting))


def _field(key: str, value: Any) -> Iterator[Block]:
    if not isinstance(value, list) or _size(value, _SHORT * len(value)) < _SHORT * len(value) // 3:
        yield Paragraph((f"{key}: ", *_inline(value, _LONGEST_ITEM)))
        return
    for i, item in enumerate(value[:_MOST_ROWS]):
        yield Paragraph((f"{key}[{i}]: ", *_inline(item, _LONGEST_ITEM)))
    if len(value) > _MOST_ROWS:
        yield Paragraph((f"... ({len(value):,} {key} in all)",))


def _inline(value: Any, room: int) -> Line:
    if isinstance(value, Expr):
        return wording.words(formulas.abridged(value, min(room, _LONGEST_FORMULA)))
    if not isinstance(value, list | dict):
        return (str(value),)
    pieces: list[str | Expr | Reference] = []
    named = isinstance(value, dict)
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        pieces += [("; " if named else ", ") * bool(pieces), f"{key}: " * named]
        if room <= 0 and not named:
            pieces.append(f"... ({len(value):,} in all)")
            break
        inner = _inline(item, max(room // len(value) if named else room, 2 * _SHORT))
        pieces += ("{", *inner, "}") if isinstance(item, dict) else inner
        room -= 0 if named else 2 + _size(item, room)
    return tuple(pieces) if named else ("[", *pieces, "]")


def _matrix(entries: Any) -> Matrix | None:
    """A small square matrix, from its entries [i, j, weight]."""
    cells: dict[tuple[int, int], Expr] = {}
    for entry in islice(entries, _MOST_ROWS**2 + 1) if isinstance(entries, list) else ():
        match entry:
            case [Num(i), Num(j), Expr() as weight] if max(i, j) < _MOST_ROWS and min(i, j) >= 0:
                cells[int(i), int(j)] = weight
            case _:
                return None
    indices = range(1 + max(map(max, cells), default=-1))
    rows = tuple(tuple(cells.get((i, j), Num(0)) for j in indices) for i in indices)
    widths = (max(_size(x, _LONGEST_ROW) for x in column) + 1 for column in zip(*rows, strict=True))
    return Matrix(rows) if rows and sum(widths) <= _LONGEST_ROW else None
