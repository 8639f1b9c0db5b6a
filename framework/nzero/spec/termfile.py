"""Files of terms: b-files, spreadsheet columns, and lists pasted from other systems.

The text is cut into rows of numbers, and the rows are then read as a list or as index-value
pairs. What could be read in two ways is refused, with its line.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

from attrs import frozen
from flint import fmpq, fmpz

from nzero.algebra import Scalar, as_integer
from nzero.errors import BadInput, Location
from nzero.language.parser import parse_number

MAX_OFFSET = 10**9

_TYPESET = str.maketrans(
    dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}\N{EM DASH}\N{HYPHEN}\N{NON-BREAKING HYPHEN}", "-")
    | {"\N{HORIZONTAL ELLIPSIS}": "...", "\N{FRACTION SLASH}": "/", "\N{ZERO WIDTH SPACE}": ""}
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
)
_BLOCK_COMMENT = re.compile(r"\(\*[^*]*\*\)|/\*[^*]*\*/")
_COMMENT = re.compile(r"#|\\\\|^\s*(?://|```)|\s//\s")
_CELL_ERROR = re.compile(r"#(?:N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!)")
_NO_VALUE = re.compile(r"(?i)[-+]?(?:nan|inf|infinity|n/a|na|null|none)")
_NUMBER = re.compile(r"([-+]?)([0-9]+\.?[0-9]*|\.[0-9]+)(?:/([0-9]+))?")
_ROUNDED = re.compile(r"[-+]?[0-9.,]+(?:[eE]|\*\^|\*10\^)[-+]?[0-9]+")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}(?:,[0-9]{3})+")
_SPACED_DIGITS = re.compile(r"(?<![0-9])[0-9]{1,3}[\u00a0\u2009\u202f'\u2019][0-9]{3}(?![0-9])")
_PADDED_GROUP = re.compile(r"(?<![0-9./])[1-9][0-9]{0,2}[ ,]0[0-9]{2}(?![0-9])")
_ASSIGNMENT = re.compile(r"[A-Za-z]\w*[(\[]-?[0-9]+[)\]]\s*:?=\s*-?[0-9/]+\.?|\.\.\.")
_OEIS_LINKS = re.compile(r"\(\s*list;[a-z;\s]*\)")
_ASSIGNED = re.compile(r"[A-Za-z]\w*\s*[(\[]\s*(-?[0-9]+)\s*[)\]]\s*:?=(?=[^,{\[]*,?$)")
_LABEL = re.compile(
    r"(?:%[0-9]+\s*|[A-Za-z][^=:]*)(?::=|=|:)|A[0-9]{6}(?=\s*,)|(?:Vec|List|Vector|list)(?=\s*[(\[])"
)
_OEIS_FIELD = re.compile(r"%([A-Za-z]) A[0-9]{6}(.*)")
_OFFSET = re.compile(r"(?i)offset\s*[:=]?\s*(-?[0-9]{1,9})(?:,\s*[0-9]+)?")


@frozen
class TermList:
    """Terms, and the index of the first if the input gave one."""

    terms: tuple[Scalar, ...]
    offset: int | None = None


@frozen
class _Row:
    where: Location
    text: str
    cells: list[str]

    @property
    def is_wrapped(self) -> bool:
        """Whether it reads as a piece of a longer list."""
        return self.text.endswith((",", "...")) or bool(re.search(r"[\[\]{}]", self.text))

    def values(self) -> list[fmpq]:
        return [_number(cell, self.where) for cell in self.cells]


def parse_terms(text: str, name: str) -> TermList:
    """Read the text of a term file; `name` is where it came from.

    >>> parse_terms("Out[1]= {1, -2, 3/4, ...}", "pasted").terms
    (1, -2, 3/4)
    """
    if clean := _clean_b_file(text):
        return clean
    rows: list[_Row] = []
    offset, ended, heading = None, None, None
    for where, line in _lines(text, name):
        if stated := _OFFSET.fullmatch(line):
            offset = int(stated[1])
            continue
        row = _row(line, where)
        if not rows and _is_heading(row):
            heading = row
            continue
        if row.cells and ended:
            raise BadInput("terms are left out at '...'; give consecutive terms", ended)
        if re.search(r"\.\.\.[^0-9]*$", line):
            ended = where
        if row.cells:
            rows.append(row)
    if not rows:
        raise BadInput("there are no terms", Location(name, 1))
    if heading and _is_damaged(heading, rows[0]):
        heading.values()
    _refuse_grouped_digits(rows)
    if pairs := _pairs(rows):
        return pairs
    _refuse_second_list(rows)
    return TermList(tuple(x for row in rows for x in row.values()), offset)


def _clean_b_file(text: str) -> TermList | None:
    """Long files are nearly always plain b-files, and the patterns below would scan each digit."""
    rows = [line.split() for line in text.encode().splitlines() if line and line[:1] != b"#"]
    if len(rows) < 100 or not all(
        len(row) == 2 and row[1].removeprefix(b"-").isdigit() for row in rows
    ):
        return None
    if not _count_up([index.decode() for index, _ in rows]) or abs(int(rows[0][0])) > MAX_OFFSET:
        return None
    return TermList(tuple(fmpq(fmpz(value.decode())) for _, value in rows), int(rows[0][0]))


def _lines(text: str, name: str) -> Iterator[tuple[Location, str]]:
    """The lines that hold something, without comments, and with continued lines joined."""
    text = text.translate(_TYPESET)
    for aside in (_BLOCK_COMMENT, _OEIS_LINKS):
        text = aside.sub(lambda m: " " + "\n" * m[0].count("\n"), text)
    text = re.sub(r"(?m)^OFFSET[ \t]*\n(?=\s*-?[0-9]+,[0-9]+[ \t]*$)", "\nOFFSET ", text)
    pieces: list[str] = []
    for number, line in enumerate([*text.split("\n"), ""], 1):
        if error := _CELL_ERROR.search(line):
            raise BadInput(f"{error[0]} is a spreadsheet's error", Location(name, number))
        line = _COMMENT.split(line, maxsplit=1)[0].strip()
        if pieces:
            line = line.lstrip("> ")
        if line.endswith("\\"):  # Mathematica and Maple break long numbers so
            pieces.append(line[:-1])
            continue
        where, line, pieces = Location(name, number - len(pieces)), "".join([*pieces, line]), []
        if field := _OEIS_FIELD.fullmatch(line):
            line = {"O": f"offset {field[2].strip()}"}.get(field[1], field[2] * (field[1] in "STU"))
        parts = [part.strip() for part in line.rstrip(",").split(",")] if "=" in line else []
        if parts and all(map(_ASSIGNMENT.fullmatch, parts)):  # a(0) = 1, a(1) = 2
            yield from ((where, part) for part in parts)
        elif line:
            yield where, line.strip()


def _row(line: str, where: Location) -> _Row:
    assigned = _ASSIGNED.match(line)  # a(5) = 8
    body = f"{assigned[1]}; {line[assigned.end() :].rstrip(',')}" if assigned else line
    if label := _LABEL.match(body):
        rest = body[label.end() :]
        if re.search(r"[\[{(]|[0-9][,;\s]+[-0-9]", rest):
            body = rest
    if re.fullmatch(r'(?:[-0-9]+[\s,;]+)?"?\([0-9.]+\)"?', body):  # an accountant's minus
        raise BadInput("a number in brackets is ambiguous; use a minus sign", where)
    if _SPACED_DIGITS.search(body) and not _is_heading(_Row(where, line, body.split())):
        raise BadInput("write numbers without separators between their thousands", where)
    bare = re.sub(r"(?<![0-9.])\.{3,}[^0-9]*$|\.{3,}$|[~:]$|(?<=[0-9])\.$", "", body)
    bare = re.sub(r"\s?(//?)\s?", "/", re.sub(r"[\[\]{}()\"|]|(?<![0-9])'|'(?![0-9])", " ", bare))
    bare = re.sub(r"(?<=[0-9]):", " ", re.sub(r"(?<![0-9])- (?=[0-9])", "-", bare))
    if re.search(r"[0-9]\s*[,;]\s*[,;][\s,;]*[-0-9]", bare):
        raise BadInput("a value is missing between two separators", where)
    return _Row(where, body.strip(), re.findall(r"[^\s,;]+", bare))


def _is_heading(row: _Row) -> bool:
    """Whether a line before the data is a title or header, and not a damaged row."""
    numeric = [bool(_NUMBER.fullmatch(cell) or _ROUNDED.fullmatch(cell)) for cell in row.cells]
    if numeric[:3] == [True] * 3:  # terms with a remark after them
        return False
    if re.search(r"[A-Za-z]\([^()]*\)\s*=", row.text):  # a definition, as in the OEIS's names
        return True
    if not any(numeric):
        return not any(re.fullmatch(r"-?[0-9]+[^-/0-9]?[0-9]*", cell) for cell in row.cells[:1])
    return 2 * sum(numeric) < len(numeric) or (not numeric[0] and 2 * sum(numeric) == len(numeric))


def _is_damaged(heading: _Row, first: _Row) -> bool:
    """Whether the last heading is rather a row of data, such as "NaN,1" above "1,3"."""
    if len(heading.cells) != len(first.cells) or "=" in heading.text:
        return False
    delimited = re.search("[,;\t]", heading.text) and any(map(_NUMBER.fullmatch, heading.cells))
    return bool(delimited or any(map(_NO_VALUE.fullmatch, heading.cells)))


def _number(cell: str, where: Location) -> fmpq:
    shown = cell if len(cell) <= 40 else cell[:37] + "..."
    if _ROUNDED.fullmatch(cell):
        raise BadInput(f"{shown} is a rounded number; give all its digits", where)
    if not (match := _NUMBER.fullmatch(cell)):
        cause = "terms are left out at '...'" if "..." in cell else f"'{shown}' is not a number"
        raise BadInput(cause, where)
    if not (denominator := parse_number(match[3] or "1")):
        raise BadInput(f"{shown} divides by zero", where)
    return parse_number(match[2]) / denominator * (-1 if match[1] == "-" else 1)


def _refuse_grouped_digits(rows: list[_Row]) -> None:
    """1,234 and 1.234 may each be one integer, a fraction, or (with a comma) two terms."""
    one_a_line = len(rows) > 2 and len(rows[0].cells) == len(rows[1].cells) == 1
    for row in rows:
        if grouped_number := _grouped_in_list(row.text):
            cause = "is ambiguous; write numbers without separators between their thousands"
            raise BadInput(f"{grouped_number[:40]} {cause}", row.where)
        if "," not in row.text:
            continue
        # A comma is inside a number where something else separates the cells.
        in_cells = bool(re.search(r'[0-9][\s;]+[-0-9]|[0-9][,;]"', row.text))
        for word in re.split(r'[\s;"]+', row.text):
            grouped = _GROUPED.fullmatch(word) and (in_cells or one_a_line)
            if grouped or (in_cells and re.fullmatch(r"-?[0-9]+,[0-9]+(?:[eE].*)?", word)):
                raise BadInput(f"{word} is ambiguous; write numbers without commas", row.where)
    dotted = [(cell, row) for row in rows for cell in row.cells if "." in cell]
    small = all(len(cell.lstrip("-")) <= 3 for row in rows for cell in row.cells if "." not in cell)
    if small and dotted and all(_GROUPED.fullmatch(cell.replace(".", ",")) for cell, _ in dotted):
        cell, row = dotted[0]
        raise BadInput(f"{cell} is ambiguous; write an integer or a fraction", row.where)


def _grouped_in_list(text: str) -> str | None:
    """Digits in threes, with a leading 0 or with another separator than that of the terms."""
    if padded := _PADDED_GROUP.search(text):
        return padded[0]
    for between, inside in ((r",\s", ","), (r"[,;\t]", " ")):
        cells = re.split(between, text.strip("[]{}().,; "))
        for cell in map(str.strip, cells) if len(cells) > 1 else ():
            if inside in cell and _GROUPED.fullmatch(cell.replace(inside, ",")):
                return cell
    return None


def _refuse_second_list(rows: list[_Row]) -> None:
    depth, closed = 0, False
    for row in rows:
        for token in re.findall(r"[\[\]{}]|[0-9]+", row.text):
            if closed and token.isdigit():
                raise BadInput("numbers follow the end of the list; give one list", row.where)
            depth += (token in "[{") - (token in "]}")
            closed = closed or (token in "]}" and depth == 0)


def _pairs(rows: list[_Row]) -> TermList | None:
    """The rows as index-value pairs, or None if they are a plain list."""
    whole = " ".join(row.text for row in rows)
    if whole.startswith(("[", "{", "(")):  # {{0, 1}, {1, 1}, ...}, or [0, 1] on each line
        cells = [(cell, row.where) for row in rows for cell in row.cells]
        count = len(re.findall(r"[\[{(][^\[{(,]+,[^\[{(,]+[\]})]", whole))
        if len(cells) == 2 * count and (count > 1 or re.match(r".\s*[\[{(]", whole)):
            rows = [
                _Row(w, "", [i, x]) for (i, w), (x, _) in zip(cells[::2], cells[1::2], strict=True)
            ]
            return _indexed(rows)
    if len(rows) < 2 or _is_one_list(rows):
        return None
    widths = [len(row.cells) for row in rows]
    firsts = [row.cells[0] for row in rows]
    paired = [row.cells[0] for row in rows if len(row.cells) == 2]
    if (
        set(widths) == {2}
        or (2 * len(paired) > len(rows) and _count_up(paired[:2]))
        or (len(rows) > 2 and widths[0] == 2 and _count_up(firsts))
    ):
        return _indexed(rows)
    if len(set(widths)) == 1 and widths[0] > 2:
        if len(rows) > 2 and _count_up(firsts):
            raise BadInput("a table needs just two columns: index and value", rows[0].where)
        if (
            len(rows) == 2
            and _count_up(rows[0].cells)
            and not _count_up(rows[0].cells + rows[1].cells)
        ):
            raise BadInput(
                "this row may be indices or terms; give one term, or one index and term, a line",
                rows[0].where,
            )
    return None


def _is_one_list(rows: list[_Row]) -> bool:
    """Whether the rows are one list, wrapped. A spreadsheet's empty last column is not that."""
    if all(row.text.endswith(",") for row in rows) and _count_up([row.cells[0] for row in rows]):
        return False
    return any(row.is_wrapped for row in rows[:-1])


def _count_up(cells: list[str]) -> bool:
    if not all(re.fullmatch(r"-?[0-9]{1,10}", cell) for cell in cells):
        return False
    return all(int(x) + 1 == int(y) for x, y in pairwise(cells))


def _indexed(rows: list[_Row]) -> TermList:
    terms: list[Scalar] = []
    offset = 0
    for row in rows:
        values = row.values()
        if len(values) != 2:
            found = "one number" if len(values) == 1 else f"{len(values)} numbers"
            raise BadInput(f"expected an index and a value, not {found}", row.where)
        index = as_integer(values[0])
        if index is None or abs(index) > MAX_OFFSET:
            raise BadInput(f"{row.cells[0][:40]} cannot be an index", row.where)
        offset = offset if terms else index
        if index > (expected := offset + len(terms)):
            raise BadInput(f"the index {expected} is missing; this line has {index}", row.where)
        if index < expected:
            raise BadInput(f"the index {index} is repeated or out of order", row.where)
        terms.append(values[1])
    return TermList(tuple(terms), offset)
