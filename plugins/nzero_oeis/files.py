"""Entries in the OEIS's internal format, in its JSON, or as a pasted page."""

import json
import os
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from attrs import evolve

from nzero.errors import Location
from nzero.plugin import BadInput, parse_terms, read_text
from nzero_oeis.entry import Entry, Terms

_NUMBER = r"A[0-9]{6,7}"
_FIELD = re.compile(rf"%([A-Za-z])(?:\s+({_NUMBER})\b)?\s*(.*)")
_INTERNAL = re.compile(rf"(?m)^[ \t]*%[ISN]\s+(?:{_NUMBER}|#|-?[0-9]+,)")
_DATA = re.compile(r"(?:DATA\s*)?(?=-?[0-9]+, ?-?[0-9]+(?:,|\s*\(|$))")
_HEADING = re.compile(
    r"(OFFSET|COMMENTS?|REFERENCES|LINKS|FORMULA|EXAMPLE|MAPLE|MATHEMATICA|PROG|CROSSREFS|KEYWORD"
    r"|AUTHOR|EXTENSIONS|STATUS)\b[\s:]*(.*)"
)
_PAGE = re.compile(r"(?m)^[ \t]*OFFSET\b")
_JSON = re.compile(r'\s*[\[{].*"number"\s*:\s*[0-9]+\s*,.*"data"\s*:', re.DOTALL)
_SNIFFED = 2**14  # characters

Maker = Callable[[], Entry]


def entries_in(paths: Iterable[Path]) -> Iterator[Entry | BadInput]:
    """The entries of files and folders, one at a time. A bad one stops no other."""
    for path in paths:
        found = False
        for file in _files_below(path) if os.path.isdir(path) else [path]:
            found = True
            yield from [file] if isinstance(file, BadInput) else _entries_of(file)
        if not found:
            yield BadInput("this folder holds no OEIS entry", Location(str(path)))


def _files_below(folder: Path) -> Iterator[Path | BadInput]:
    """Only one folder's names are held at each depth."""
    try:
        names = sorted(name for name in os.listdir(folder) if not name.startswith("."))
    except OSError as error:
        yield BadInput(f"cannot read it: {error.strerror}", Location(str(folder)))
        return
    for path in map(folder.joinpath, names):
        if os.path.isdir(path):
            yield from () if path.is_symlink() else _files_below(path)
        elif os.path.isfile(path) and _holds_entries(path):
            yield path


def _holds_entries(file: Path) -> bool:
    """A checkout also has b-files, programs and pictures, which are passed over."""
    suffix = file.suffix.lower()
    if suffix not in (".json", ".txt", ""):
        return suffix == ".seq"
    if re.fullmatch(_NUMBER, file.stem):
        return True
    if re.match(r"[ab][0-9]{6}", file.stem):  # the OEIS's names for an entry's attachments
        return False
    try:
        with file.open(encoding="utf-8-sig", errors="replace") as stream:
            head = stream.read(_SNIFFED)
    except OSError:
        return True  # reading it gives the error
    return bool(_INTERNAL.search(head) or _PAGE.search(head) or _JSON.match(head))


def _entries_of(file: Path) -> Iterator[Entry | BadInput]:
    try:
        for make in _makers(read_text(file), Location(str(file))):
            try:
                yield make()
            except BadInput as error:
                yield error
    except BadInput as error:
        yield error


def _makers(text: str, where: Location) -> Iterable[Maker]:
    if text.lstrip().startswith(("[", "{")):
        return [partial(_from_json, item, where) for item in _json_items(text, where)]
    lines = [line.strip() for line in text.split("\n")]
    if _INTERNAL.search(text):
        return _internal_entries(lines, where)
    if _PAGE.search(text):
        return _pages(lines, where)
    cause = "this is no OEIS entry; give its internal format, its JSON, or the text of its page"
    raise BadInput(cause, where)


def _entry(
    number: str, name: str, data: str, offset: str, formulas: Iterable[str], where: Location
) -> Entry:
    for part, text in (("name", name), ("terms", data), ("offset", offset)):
        if not text.strip():
            raise BadInput(f"the entry {number} has no {part}", where)
    # The offset's second number only says where the first term above 1 is.
    if not (first := re.fullmatch(r"(-?[0-9]{1,9})(?:, ?[0-9]+)?", offset.strip())):
        raise BadInput(f"'{offset[:40]}' is not an OEIS offset, such as 0,3", where)
    cells = [cell.strip() for cell in data.strip().removesuffix("...").rstrip(", ").split(",")]
    for cell in cells:
        if not re.fullmatch(r"0|-?[1-9][0-9]*", cell):
            raise BadInput(f"'{cell[:40]}' in the terms of {number} is not an integer", where)
    terms = Terms(tuple(parse_terms("\n".join(cells), where.file).terms), int(first[1]))
    lines = (" ".join(line.split()) for line in formulas)
    return Entry(number, " ".join(name.split()), terms, tuple(filter(None, lines)), where)


def _json_items(text: str, where: Location) -> list[Any]:
    """An entry, a list of them, or a search with that list as its `results`."""
    try:
        found = json.loads(text, parse_int=str)
    except json.JSONDecodeError as error:
        raise BadInput(f"invalid JSON: {error.msg}", evolve(where, line=error.lineno)) from None
    except RecursionError:
        raise BadInput("the JSON is nested too deeply", where) from None
    if isinstance(found, dict):
        found = found.get("results", [found])
    if not (found and isinstance(found, list)):
        raise BadInput("this JSON holds no OEIS entry", where)
    return found


def _from_json(item: Any, where: Location) -> Entry:
    keys = ("number", "name", "data", "offset")
    for key in keys:
        if not (isinstance(item, dict) and isinstance(item.get(key), str)):
            raise BadInput(f"this JSON is no OEIS entry, which has a `{key}`", where)
    digits, name, data, offset = (item[key] for key in keys)
    if not re.fullmatch(r"A?[0-9]{1,7}", digits):
        raise BadInput(f"'{digits[:40]}' is not the number of an entry", where)
    number, formulas = "A" + digits.removeprefix("A").zfill(6), item.get("formula") or []
    if not (isinstance(formulas, list) and all(isinstance(line, str) for line in formulas)):
        raise BadInput(f"the `formula` of {number} is not a list of lines", where)
    return _entry(number, name, data, offset, formulas, where)


def _internal_entries(lines: list[str], where: Location) -> Iterator[Maker]:
    """A new entry starts at %I, or with another A-number."""
    fields: dict[str, list[str]] = {}
    number, letter = "", ""
    for i, line in enumerate(lines, 1):
        if field := _FIELD.fullmatch(line):
            if fields and (field[1] == "I" or (number and field[2] not in (None, number))):
                yield partial(_from_fields, number, fields, where)
                fields, number = {}, ""
            where = where if fields else evolve(where, line=i)
            letter, number = field[1], number or field[2] or ""
            fields.setdefault(letter, []).append(field[3])
        elif not line or line.startswith("#"):
            letter = ""
        elif letter:  # a mail program or an editor has wrapped the line
            fields[letter][-1] += " " + line
    yield partial(_from_fields, number, fields, where)


def _from_fields(number: str, fields: dict[str, list[str]], where: Location) -> Entry:
    """The terms are in %S, %T and %U. An older entry has their signs in %V, %W and %X."""
    # The site's own view of this format leaves the A-number to the file's name.
    if not (named := re.search(_NUMBER, number or Path(where.file).name)):
        raise BadInput("the entry has no A-number, in its lines or in the file's name", where)
    number, letters = named[0], "VWX" if "V" in fields else "STU"
    for letter in letters + "O":
        if len(fields.get(letter, ())) > 1:
            raise BadInput(f"the entry {number} has two lines %{letter}", where)
    rows = [fields.get(letter, [""])[0] for letter in letters]
    for letter, row, following in zip(letters, rows, rows[1:], strict=False):
        if following and not row.endswith(","):
            raise BadInput(f"{number} needs a line %{letter} that ends in a comma", where)
    name, offset = (" ".join(fields.get(letter, ())) for letter in "NO")
    return _entry(number, name, "".join(rows), offset, fields.get("F", ()), where)


def _pages(lines: list[str], where: Location) -> Iterator[Maker]:
    """Each page runs from the last A-number above its terms to the start of the next page."""
    starts, top = [], 0
    for end in (i for i, line in enumerate(lines) if _PAGE.match(line)):
        numbered = [i for i in range(top, end) if re.match(rf"{_NUMBER}\b", lines[i])]
        if not numbered:
            raise BadInput("the page has no A-number above its terms", evolve(where, line=end + 1))
        starts.append(numbered[-1])
        top = end
    for start, stop in zip(starts, [*starts[1:], len(lines)], strict=True):
        yield partial(_from_page, lines[start:stop], evolve(where, line=start + 1))


def _from_page(lines: list[str], where: Location) -> Entry:
    number, *first = lines[0].split(maxsplit=1)
    sections, heading = {"name": first}, "name"
    for line in filter(None, lines[1:]):
        if found := _HEADING.fullmatch(line):
            heading, line = found[1], found[2]
        elif heading == "name" and (data := _DATA.match(line)):
            heading, line = "data", line[data.end() :]
        sections.setdefault(heading, []).extend(filter(None, [line]))
    # Between the name and the terms stand its former numbers and a count of references.
    name = sections["name"]
    while name[1:] and re.fullmatch(r"\(Formerly .*\)|\+?[0-9]+|DATA", name[-1]):
        name.pop()
    terms = re.sub(r"\(\s?list;.*", "", " ".join(sections.get("data", ())))
    offset = (sections.get("OFFSET") or [""])[0]
    formulas = sections.get("FORMULA", ())
    return _entry(number.rstrip(":,."), " ".join(name), terms, offset, formulas, where)
