"""An entry's formula section, as the lines that it conjectures and those that it states as fact.

>>> section = read_section(["G.f.: 1/(1-2*x).", "Conjectures: (Start)", "a(n) = 2^n. (End)"])
>>> [line.text for line in section.facts], [line.claim for line in section.conjectures]
(['G.f.: 1/(1-2*x).'], ['a(n) = 2^n'])
"""

import re
from collections.abc import Iterable, Iterator

from attrs import frozen

from nzero_oeis.names import DOUBT
from nzero_oeis.tables import Slice

_DATE = r"[A-Z][a-z]{2,8}\.? [0-9]{1,2},? [0-9]{4}"
_PERSON = r"(?:_[^_=]{2,60}_|[A-Z][\w.'-]*(?: [\w.'-]+){1,4}(?: \([^()=]*\(AT\)[^()]*\))?)"
_CREDIT = rf"{_PERSON}(?:(?:,| and|, and) {_PERSON}){{0,4}},? {_DATE}(?:(?:,| and) {_DATE})*"
# A later, dated remark may follow a signature.
_SIGNATURE = re.compile(
    rf" (?:-{{1,2}} ?{_CREDIT}|\[(?:From )?{_CREDIT}\])\.?"
    rf"(?: ?\[[^\[\]]*{_DATE}[ .]*\]\.?|,? (?:updated|corrected|edited|simplified)[^=<>]*)?$"
)
_FROM = re.compile(rf"(?:\b[Ff]rom|\bby|-) {_CREDIT}")
_START, _END = re.compile(r"(?i)[(\[]Start[)\]]:?"), re.compile(r"(?i)[(\[]End[)\]]\.?")
_LABEL = (
    r"(?i:(?:(?:I|we) )?conjectur(?:es?|ed|al|ally)\b(?: that| to be)?|empirical(?:ly)?\b"
    r"|it (?:appears|seems) that|apparently)"
    rf"(?:(?: [0-9]| \({_PERSON}(?:, {_DATE})?\))(?=:))?"
    r"(?i: (?:formula[se]?|observations?|closed form|recurrence of order [0-9]+"
    r"|(?:quasi-?)?polynomial(?: of degree [0-9]+)?)(?= ?:))?"
)
# How far a line was checked is no limit on what it claims.
_CHECKED = re.compile(
    r"(?i)(?:[.,;] | ?[(\[])(?:checked|verified|tested) (?:up to|to|for|through) "
    r"(?:n ?<?=? ?)?[0-9^]+(?: terms)?\.?[)\]]?\.?$"
)
_OPENS_IN_DOUBT = re.compile(rf"(?:^|(?<=[.;] )|(?<=^\())(?={_LABEL})")
_SERIES = r"(?i:\b(?:[eo]\. ?)?g\. ?f\b|generating function)"
_SENTENCE = re.compile(rf"(?<=[^f][.;]) (?={_SERIES}|a\(n\) ?=)|(?<=,) (?={_SERIES}\.?:)")
_FIRST_SERIES = re.compile(  # of a chain, or before more is said
    rf"{_SERIES}\.?:? ?(?:A\([txz]\) ?)?=?[^=;,]+(?=[=;])"
)
_TABLE = re.compile(r"(?:[a-z ]* )?for (?:(column) k|(row) n)")
_SLICE = re.compile(r"([kn]) ?= ?([0-9]{1,4}) ?: ?(.*)")
_NEW_LINE = re.compile(rf"{_LABEL}|{_SERIES}|a\(n\) ?[=~]|[kn] ?= ?[0-9]+:|From |\((?:End|Start)\)")
_WRAPPED_AT = 60  # characters; no shorter line was cut to fit a width


@frozen
class Formula:
    """A line: its `text` as it stands, and its `claim` without label or signature.

    In a table, it is about one `part`.
    """

    text: str
    claim: str
    part: Slice | None = None


@frozen
class Section:
    conjectures: tuple[Formula, ...]
    facts: tuple[Formula, ...]


@frozen
class _Heading:
    """What stands above some lines. Its further `words` may limit them, so they go with each."""

    doubt: bool = False
    words: str = ""


def read_section(lines: Iterable[str]) -> Section:
    conjectures: list[Formula] = []
    facts: list[Formula] = []
    for text, body, heading in _under_headings(_joined(lines)):
        if table := _TABLE.fullmatch(heading.words):
            kind, found = table[1] or table[2], _SLICE.fullmatch(body)
            if found and heading.doubt and _says_something(found[3]):
                part = Slice(kind, int(found[2]))
                conjectures.append(Formula(text, _bare(found[3]), part))
            continue
        stated, *doubted = _OPENS_IN_DOUBT.split(body, maxsplit=1)
        if heading.doubt or DOUBT.search(stated):
            stated, doubted = "", [body]
        before = f"{heading.words}: " if heading.words else ""
        for claim in (x for rest in doubted for x in _by_kind(_bare(rest))):
            if _says_something(claim):
                conjectures.append(Formula(text, before + claim))
        if _says_something(stated) and not heading.words:
            facts += [Formula(text, piece) for piece in dict.fromkeys(_statements(stated))]
    return Section(tuple(conjectures), tuple(facts))


def _statements(text: str) -> Iterator[str]:
    """A line that is stated as fact, and the parts of it that are facts on their own."""
    for sentence in (text, *_SENTENCE.split(text)):
        yield _bare(sentence)
        if first := _FIRST_SERIES.match(sentence):
            yield first[0].strip()


def _says_something(text: str) -> bool:
    """A line such as "recurrence of order 50 (see link)" holds nothing to settle."""
    is_series = re.search(_SERIES, text) and re.search(r"(?<![A-Za-z])[txz]\b", text)
    return bool(is_series or re.search("[=<>]", text))


def _bare(text: str) -> str:
    text = re.sub(rf"^\(?{_LABEL}\)? ?[:,.]? ?", "", _CHECKED.sub("", text.strip()))
    text = re.sub(rf"^[Tt]he (?={_SERIES})", "", text)
    return re.sub(r"(?<!\.)[.;,]$", "", text.strip())


def _by_kind(text: str) -> list[str]:
    """A generating function is settled apart from the rest, whose range is not its own."""
    claims: list[str] = []
    for piece in _SENTENCE.split(text):
        if claims and not re.search(_SERIES, claims[-1] + piece):
            claims[-1] += " " + piece
        else:
            claims.append(piece)
    return list(map(_bare, claims))


def _under_headings(lines: Iterable[str]) -> Iterator[tuple[str, str, _Heading]]:
    """Each line, that line without its signature, and the heading that it stands under."""
    block: _Heading | None = None
    heading: _Heading | None = None
    for text in lines:
        body = text
        if start := _START.search(text):
            block, heading = _heading(text[: start.start()]), None
            body = text[start.end() :]
        body = _SIGNATURE.sub("", _END.sub("", body).rstrip()).strip()
        if not block and heading and _TABLE.fullmatch(heading.words) and not _SLICE.match(body):
            heading = None
        if body.endswith(":") or re.fullmatch(rf"{_LABEL} for (?:column k|row n)\.?", body):
            heading = _heading(body, block)
        elif body:
            yield text, body, heading or block or _Heading()
            # Outside a block, a heading reaches as far as the lines of its table, or its sentence.
            if not block and heading and not _SLICE.match(body) and text.endswith("."):
                heading = None
        if _END.search(text):
            block = heading = None


def _heading(text: str, outer: _Heading | None = None) -> _Heading:
    words = _bare(_FROM.sub("", text).strip(" :,.")).strip(" :,.")
    if outer and outer.words:
        words = f"{outer.words}: {words}".strip(" :")
    return _Heading(bool(DOUBT.search(text) or (outer and outer.doubt)), words)


def _joined(lines: Iterable[str]) -> list[str]:
    """The lines, with those made whole that were wrapped."""
    whole: list[str] = []
    for line in lines:
        if whole and _goes_on(whole[-1], line):
            words = re.match(r"[A-Za-z]{2,} |- [_A-Z]", line) or whole[-1].endswith(",")
            whole[-1] += " " * bool(words) + line
        else:
            whole.append(line)
    return whole


def _goes_on(line: str, following: str) -> bool:
    if re.search(rf"(?:[.:]|{_DATE} ?\]?|\((?:End|Start)\))$", line[-40:]):
        return False
    if _NEW_LINE.match(following):
        return False
    if line.count("(") > line.count(")") or re.search(r"(?:[-+*/^=,]|\ba)$", line[-2:]):
        return True
    if re.match(r"[*/^)=]|(?:where|with|for|if|and) ", following):
        return True
    one_equation = "=" not in line or "=" not in following
    cut = len(line) >= _WRAPPED_AT and re.match(r"[0-9(]|[an]\b", following)
    return one_equation and bool(cut or following.startswith(("+", "-")))
