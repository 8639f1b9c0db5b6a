"""Finding the mathematics in a sentence, such as u M^j v or n >= 2, so that it can be typeset.

This changes fonts, raises exponents and lowers indices. It never parses or reorders, so a
wrong guess costs looks and not meaning.
"""

import re

from nzero.language import Call, Expr, Num, Quoted, Sym, Text
from nzero.language.markup import DOT, GREEK, MINUS, PRIME, TIMES, Glyph, Row, Script
from nzero.report import formulas
from nzero.report.document import Line, Paragraph, Reference
from nzero.report.wording import Words, words

_SIGNS = {"<=": "≤", ">=": "≥", "!=": "≠", "->": "→", "+-": "±", "-": MINUS, "*": DOT, "..": "…"}
_SIGN = re.compile(r" ?(<=|>=|!=|->|\+-|\.\.(?!\.)|[-+*/=<>]) ?")
_BY = re.compile(r" [xX] \w+ (?:\w+ )?(?:array|board|graph|grid|matri)")
_START = re.compile(r"(?<![\w'.\\])[A-Za-z0-9(\[]|(?<![^ (])-")
_NUMBER = re.compile(r"(?:0|[1-9][0-9]{0,30})(?![0-9]|s\b|[a-z]{2}|[.,][0-9]{3}|\.[0-9])")
_NAME = re.compile(r"[A-Za-z]++[0-9]{0,2}+(?![^\W_]|\.[a-z])")
_SIGN_AHEAD = re.compile(r"[(^/]|_(?:\w\b|\()| ?[+*=<>] | [<>!]= | - ")
_FUNCTIONS = frozenset(("binomial", "deg", "det", "dim", "exp", "gcd", "lcm", "log", "max", "min"))
_SHORT_WORDS = re.compile(r"(?i)a[nst]|b[ey]|do|go|i[fnst]|no|o[fnr]|so|t[ho]|u[ps]|we|[hm]e|my")
_CLOSING = {"(": ")", "[": "]"}
_DEEPEST = 6

_Found = tuple[list[Expr], int]  # what was read, and where it ends


def line(*texts: Text | Expr | Reference) -> Line:
    """The program's own prose, joined. A user's title must not pass through this."""
    pieces: list[str | Expr | Reference] = []
    for text in texts:
        if isinstance(text, Reference):
            pieces.append(text)
            continue
        parts = words(text)
        short = (
            formulas.abridged(p, formulas.LONGEST_INLINE) if isinstance(p, Expr) else p
            for p in parts
        )
        pieces += with_mathematics(tuple(short))
    return tuple(pieces)


def paragraph(*sentences: Text) -> Paragraph:
    spaced = [piece for sentence in sentences if sentence for piece in (" ", sentence)]
    return Paragraph(line(*spaced[1:]))


def with_mathematics(text: Text | Expr) -> Words:
    """The pieces of a text, with the formulas in its strings made typesettable."""
    pieces: list[str | Expr] = []
    for piece in words(text):
        if isinstance(piece, str) and not isinstance(piece, Quoted):
            pieces += _split(piece)
        else:
            pieces.append(piece)
    return tuple(filter(None, pieces))


def _split(text: str) -> list[str | Expr]:
    pieces: list[str | Expr] = []
    done = position = 0
    while start := _START.search(text, position):
        items, end = _formula(text, start.start(), 0)
        position = max(end, start.end())
        # Numbers alone, as in "(2020)" or "0-1", are text.
        if items and re.search(r"[A-Za-z^=<>+]| - |^-", text[start.start() : end]):
            pieces += [text[done : start.start()], Row(tuple(items))]
            done = end
    return [*pieces, text[done:]]


def _formula(text: str, i: int, depth: int) -> _Found:
    """The longest run of operands and signs from `i`."""
    items: list[Expr] = []
    while True:
        between, j, certain = [], i, depth > 0 or bool(items)
        if items and _BY.match(text, i):
            between, j = [Glyph(TIMES)], i + 3
        elif (sign := _SIGN.match(text, i)) and (items or sign[0] == "-"):
            between, j = [Glyph(_SIGNS.get(sign[1], sign[1]))], sign.end()
            if items and text.startswith("-", j):
                between, j = [*between, Glyph(MINUS)], j + 1
        elif items and depth and text.startswith(",", i):
            between, j = [Glyph(",")], i + 1 + text.startswith(" ", i + 1)
        elif items and re.match(" " if depth else r" \(?[A-Za-z]", text[i : i + 3]):
            between, j = [Glyph(" ")], i + 1
            certain = depth > 0 or text.startswith(("I", "A"), j)
        operand, end = _scripted(text, j, depth, certain)
        if not operand:
            return items, i
        items, i = items + between + operand, end


def _scripted(text: str, i: int, depth: int, certain: bool) -> _Found:
    """An operand with its primes, index and exponent."""
    items, i = _operand(text, i, depth, certain)
    while items:
        if re.match(r"'(?![a-z])", text[i : i + 2]):
            items, i = [*items[:-1], Script(items[-1], None, Glyph(PRIME))], i + 1
        elif re.match(r"!(?!=)", text[i : i + 2]):
            items, i = [*items, Glyph("!")], i + 1
        elif text.startswith(("^", "_"), i):
            sign = [Glyph(_SIGNS.get(c, c)) for c in text[i + 1 : i + 2] if c in "+-*"]
            script, end = _operand(text, i + 1 + len(sign), depth + 1, certain=True)
            if not script and not sign:
                break
            bare = script[1:-1] if not sign and script[0] == Glyph("(") else script
            items[-1] = _with_script(items[-1], text[i], Row((*sign, *bare)))
            i = end
        else:
            break
    return items, i


def _with_script(base: Expr, sign: str, script: Expr) -> Script:
    if sign == "_":
        return Script(base, script)
    if isinstance(base, Script) and base.above is None:
        return Script(base.base, base.below, script)
    return Script(base, None, script)


def _operand(text: str, i: int, depth: int, certain: bool) -> _Found:
    """A number, a name or a bracket. Unless `certain`, "a" may be an article."""
    if text.startswith("...", i) and certain:
        return [Glyph("…")], i + 3
    if number := _NUMBER.match(text, i):
        return [Num(int(number[0]))], number.end()
    if (left := text[i : i + 1]) in _CLOSING and depth < _DEEPEST:
        inside, end = _formula(text, i + 1, depth + 1)
        if inside and text.startswith(_CLOSING[left], end):
            return [Glyph(left), *inside, Glyph(_CLOSING[left])], end + 1
    if found := _NAME.match(text, i):
        name, end = found[0], found.end()
        certain = certain or bool(_SIGN_AHEAD.match(text, end))
        if name in _FUNCTIONS and re.match(r"\(| [A-Za-z]\b", text[end : end + 3]):
            return [Call(name)], end
        if name in GREEK or (re.fullmatch(r"[A-Za-z][0-9]*", name) and name not in "aAI"):
            return [Sym(name)], end
        mid_sentence = name == "A" and re.fullmatch("[a-z,] ", text[max(i - 2, 0) : i])
        if mid_sentence or (name in ("a", "A") and text.startswith(tuple(",;:.)"), end)):
            return [Sym(name)], end
        if certain and len(name) <= 2 and not _SHORT_WORDS.fullmatch(name):
            return [Sym(letter) for letter in name], end
    return [], i
