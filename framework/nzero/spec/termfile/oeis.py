"""One OEIS entry: its terms and its offset. The rest of the entry is known not to be terms."""

import json
import re

from nzero.errors import BadInput, Location
from nzero.spec.termfile import cells, rows
from nzero.spec.termfile.lines import Line, has_letter
from nzero.spec.termfile.termlist import TermList

_SECOND_ENTRY = "a second OEIS entry starts here; give one sequence"
_FIELD = re.compile(r"%([A-Za-z])(?:\s+(A[0-9]{6,7}))?(?:\s+(.*))?")
_LINKS = re.compile(r"\(\s?list;")
_OFFSET = re.compile(r"OFFSET\b[\s:=]*|[Oo]ffset[\s:=]*(?=-?[0-9]+(?:,[0-9]+)?$)")


def from_json(text: str, name: str) -> TermList:
    """An entry, a list that holds one, or a search with that list as its `results`."""
    try:
        found = json.loads(text, parse_int=str, parse_float=str, object_pairs_hook=_unrepeated)
    except json.JSONDecodeError as error:
        raise BadInput(f"invalid JSON: {error.msg}", Location(name, error.lineno)) from None
    except RecursionError:
        raise BadInput("the JSON is nested too deeply", Location(name)) from None
    except BadInput as error:
        raise error.at(Location(name)) from None
    where = Location(name, 1)
    if isinstance(found, dict):
        found = (found["results"] or []) if "results" in found else [found]
    if isinstance(found, list) and len(found) != 1:
        raise BadInput(f"this holds {len(found)} OEIS entries; give one sequence", where)
    entry = found[0] if isinstance(found, list) else None
    if not (isinstance(entry, dict) and isinstance(entry.get("data"), str)):
        raise BadInput("this JSON is no OEIS entry, which has its terms as text in `data`", where)
    offset = Line(str(entry["offset"]), where) if "offset" in entry else None
    return _entry([Line(entry["data"], where)], offset)


def _unrepeated(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if sum(key == "data" for key, _ in pairs) > 1:
        raise BadInput("the key `data` is repeated; give one sequence")
    return dict(pairs)


def from_internal(lines: list[Line]) -> TermList:
    """The terms are in %S, %T and %U. An older entry has their signs in %V, %W and %X."""
    fields: dict[str, list[Line]] = {}
    numbers: set[str] = set()
    letter = ""
    for line in lines:
        if field := _FIELD.fullmatch(line.text):
            letter = field[1]
            numbers.update(filter(None, [field[2]]))
            if len(numbers) > 1 or (letter in "STUVWXO" and letter in fields):
                raise line.error(_SECOND_ENTRY)
            fields.setdefault(letter, []).append(line.holding(field[3] or ""))
        elif not has_letter(line.text) and re.search("[0-9]", line.text):  # a wrapped line
            if not letter:
                raise line.error("these numbers are in no field of the OEIS entry")
            fields[letter].append(line)
    first, second, third = "VWX" if "V" in fields else "STU"
    if first not in fields or (third in fields and second not in fields):
        raise lines[0].error(f"the OEIS entry has no line %{second if first in fields else first}")
    data = [line for letter in (first, second, third) for line in fields.get(letter, [])]
    return _entry(data, fields["O"][0] if "O" in fields else None)


def from_page(lines: list[Line]) -> TermList:
    """The terms end at the links "(list; graph; ...)", at the heading OFFSET, or with the text."""
    links = [i for i, line in enumerate(lines) if _LINKS.search(line.text)]
    offsets = [i for i, line in enumerate(lines) if _OFFSET.match(line.text)]
    for marks in (links, offsets):
        if len(marks) > 1:
            raise lines[marks[1]].error(_SECOND_ENTRY)
    end = (links or offsets or [len(lines)])[0]
    above = lines[:end]
    if links and (last := _LINKS.split(lines[end].text)[0].strip()):
        above.append(lines[end].holding(last))
    if not above:
        raise lines[0].error("there are no terms")
    for line in lines[end + 1 : end + 2] if links else ():
        if not has_letter(line.text):
            raise line.error("numbers follow the end of the list; give one list")
    # Above the terms are the name and a count of references, which has no comma.
    data = [above.pop()]
    while above and "," in above[-1].text and not has_letter(above[-1].text):
        data.append(above.pop())
    data[-1] = data[-1].holding(re.sub(r"^(?:DATA|A[0-9]{6,7})\b[\s,:]*", "", data[-1].text))
    if len(rows.split(data[-1])) == 1 and len(data) == 1:
        raise data[-1].error("expected the OEIS entry's terms here, with commas between them")
    offset = None
    if offsets:
        heading, *rest = lines[offsets[0] : offsets[0] + 2]
        offset = heading.holding(_OFFSET.sub("", heading.text))
        offset = rest[0] if rest and not offset.text else offset
    return _entry(data[::-1], offset)


def _entry(data: list[Line], offset: Line | None) -> TermList:
    if not (data := [cells.respelled(line) for line in data if line.text.strip()] or data)[0].text:
        raise data[0].error("there are no terms")
    for line in data[:-1]:
        if not line.text.endswith(","):
            raise line.error("the terms go on in the next line, so this one must end in a comma")
    found = [cell for line in data for cell in rows.split(line)] or data
    terms = cells.listed(found[:-1] if found[1:] and found[-1].text == "..." else found).terms
    if offset is None:
        return TermList(terms)
    # The offset's second number only says where the first term above 1 is.
    if not (stated := re.fullmatch(r"(-?[0-9]{1,9})(?:, ?[0-9]+)?", offset.text)):
        raise offset.error(f"'{offset.shown}' is not an OEIS offset, such as 0,3")
    return TermList(terms, int(stated[1]))
