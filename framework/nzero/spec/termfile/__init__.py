"""Files of terms: b-files, spreadsheet columns, and what other systems print.

Every character is accounted for. It is part of a term, an index or a known format, or else the
text is refused with its line. Text that is passed over, and holds numbers, gets a warning.

    formats      tells the formats apart, and deals with titles and labels
    oeis         an entry as JSON, in the internal format, or as a pasted page
    transcripts  the output among a system's prompts
    brackets     a list, dict or array in brackets
    rows         tables, and lists without brackets
    joins        whether a list goes on past a line break or a lost comma
    cells        one number, or one index and number
    lines        comments, typeset characters and continued lines
"""

import re

from flint import fmpq, fmpz

from nzero.spec.termfile.termlist import MAX_OFFSET, TermList

__all__ = ["MAX_OFFSET", "TermList", "parse_terms"]


def parse_terms(text: str, name: str) -> TermList:
    """Read the text of a term file; `name` is where it came from.

    >>> parse_terms("Out[1]= {1, -2, 3/4, ...}", "pasted").terms
    (1, -2, 3/4)
    """
    lines = [line.encode("ascii", "replace").strip() for line in text.strip().splitlines()]
    if lines and all(map(_is_integer, lines)):
        return TermList(_integers(lines))
    if clean := _clean_list(lines[0]) if len(lines) == 1 else _clean_b_file(lines):
        return clean
    from nzero.spec.termfile.formats import read  # the usual inputs start faster without it

    return read(text, name)


def _clean_list(line: bytes) -> TermList | None:
    if line[:1] + line[-1:] in (b"[]", b"{}"):
        line = line[1:-1]
    cells = line.split(b", " if b", " in line else b"," if b"," in line else b" ")
    return TermList(_integers(cells)) if all(map(_is_integer, cells)) else None


def _clean_b_file(lines: list[bytes]) -> TermList | None:
    """Long files are nearly always plain b-files, and the general reader would scan each digit."""
    rows = [line.split() for line in lines if line and not line.startswith(b"#")]
    if len(rows) < 2 or not re.fullmatch(rb"-?[0-9]{1,9}", rows[0][0]):
        return None
    offset = int(rows[0][0])
    for index, row in enumerate(rows, offset):
        if len(row) != 2 or row[0] != b"%d" % index or not _is_integer(row[1]):
            return None
    return TermList(_integers([value for _, value in rows]), offset)


def _is_integer(cell: bytes) -> bool:
    """A leading 0 does not pass, as it may be the rest of 1,024."""
    digits = cell.removeprefix(b"-")
    return digits.isdigit() and (digits == b"0" or not digits.startswith(b"0"))


def _integers(cells: list[bytes]) -> tuple[fmpq, ...]:
    return tuple(fmpq(fmpz(cell.decode())) for cell in cells)
