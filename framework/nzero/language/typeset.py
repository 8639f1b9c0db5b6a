"""Laying an expression out as a mathematician would write it, in any `Notation`.

The result is a list of boxes, and a line may break between any two. Whatever would be too wide
in two dimensions, such as a long fraction, is written in one, where it can break.
"""

import re
from collections.abc import Iterable
from functools import lru_cache

from attrs import frozen
from flint import fmpq

from nzero.language.functions import function_named
from nzero.language.linear import UNKNOWN
from nzero.language.markup import (
    BINARY,
    DOT,
    DOTS,
    GREEK,
    MINUS,
    PRIME,
    Box,
    Glyph,
    Notation,
    Row,
    Script,
    joined,
    width,
)
from nzero.language.printer import split_fraction, split_sign
from nzero.language.tree import Add, Call, Expr, Iterated, Mul, Num, Pow, Sym, call

Boxes = list[Box]

_OR, _AND, _NOT, _RELATION, _MOD, _SUM, _OPERATOR, _PRODUCT, _POWER, _ATOM = range(10)
_RELATIONS = {"Eq": "=", "Ne": "≠", "Lt": "<", "Le": "≤", "Gt": ">", "Ge": "≥"}
_BRACKETS = {"floor": "⌊⌋", "ceiling": "⌈⌉", "Abs": "||"}
_CONSTANTS: dict[str, Expr] = {"EulerGamma": Sym("gamma"), "E": Sym("e"), "oo": Glyph("∞")}
_SPELLINGS = {"Max": "max", "Min": "min"}
_MOST_LINES = 12
_SCRIPT_SIZE = 0.8
_CHUNK = 10  # characters of a number or name that is too long for a line


@frozen(cache_hash=True)
class Typesetter:
    """Sets expressions in boxes that are at most about `limit` em wide."""

    notation: Notation
    limit: float = float("inf")

    def boxes(self, expr: Expr, context: int = _OR) -> Boxes:
        found, level = _remembered(self, expr)
        boxes = list(found)
        if level >= context:
            return boxes
        # A condition among numbers counts as 0 or 1: Iverson's bracket.
        return self._fenced(boxes, "[]" if level <= _RELATION < context else "()")

    def _set(self, expr: Expr) -> tuple[Boxes, int]:
        match expr:
            case Num(value) if value.q == 1 and value >= 0:
                return self._spelled(str(value), "number"), _ATOM
            case Sym(name):
                return self._name(name), _ATOM
            case Mul():
                return self._quotient(expr)
            case Glyph(character):
                return [self._glyph(character)], _ATOM
            case Row(items):
                return self._row(items), _ATOM
            case Script(base, below, above):
                scripts = (self.boxes(x) if x else [] for x in (below, above))
                return self._script(self.boxes(base), *scripts), _POWER if above else _ATOM
            case Add((first, *rest)):
                boxes = self.boxes(first, _SUM)
                for negative, term in map(split_sign, rest):
                    sign = self._glyph(MINUS if negative else "+")
                    boxes += self._glued([sign], self.boxes(term, _OPERATOR))
                return boxes, _SUM
            case Pow(base, Num(value)) if 2 * value == 1:
                return self._root(self.boxes(base, _MOD))
            case Pow(base, exponent) if not (isinstance(exponent, Num) and exponent.value < 0):
                return self._script(self.boxes(base, _ATOM), [], self._small(exponent)), _POWER
            case Iterated():
                return self._iterated(expr)
            case Call():
                return self._call(expr)
        return self._quotient(expr)

    # Small things

    def _glyph(self, character: str, prefix: bool = False) -> Box:
        size = 1.4 if character in BINARY or character in DOTS + "∞" else 0.5
        return Box(self.notation.glyph(character, prefix), size)

    def _spelled(self, text: str, style: str) -> Boxes:
        def box(part: str) -> Box:
            size = 0.51 * len(part)
            if style != "number":
                size = 0.6 * len(part) + 0.45 * sum(c.isupper() or c in "mw" for c in part)
            return Box(getattr(self.notation, style)(part), size)

        if (whole := box(text)).width <= self.limit:
            return [whole]
        return [box(text[i : i + _CHUNK]) for i in range(0, len(text), _CHUNK)]

    def _name(self, name: str) -> Boxes:
        """E1 and x_k have subscripts, and a renamed k_ has a prime."""
        parts = re.fullmatch(r"([A-Za-z]+)(?:_?([0-9]+)|_([A-Za-z]\w*?))?(_*)", name)
        if not parts:
            return self._spelled(name, "variable")
        stem, digits, label, primes = parts.groups()
        below = self._spelled(digits, "number") if digits else self._name(label) if label else []
        above = [self._glyph(PRIME)] * len(primes)
        return self._script(self._spelled(GREEK.get(stem, stem), "variable"), below, above)

    def _small(self, exponent: Expr) -> Boxes:
        if isinstance(exponent, Num) and exponent.value > 0 and exponent.value.q != 1:
            return self._row((Num(exponent.value.p), Glyph("/"), Num(exponent.value.q)))
        return self.boxes(exponent, _MOD)

    # Putting things side by side

    def _fits(self, box: Box) -> bool:
        return box.width <= self.limit and box.lines <= _MOST_LINES

    def _glued(self, *parts: Boxes) -> Boxes:
        """The parts in order, with no break between one and the next while there is room."""
        boxes: Boxes = []
        for first, *rest in filter(None, parts):
            if boxes and boxes[-1].width + first.width <= self.limit + 2:
                first = joined([boxes.pop(), first])
            boxes += [first, *rest]
        return boxes

    def _whole(self, boxes: Boxes) -> Boxes:
        return [joined(boxes)] if width(boxes) <= self.limit else boxes

    def _separated(self, items: Iterable[Boxes], sign: Boxes) -> Boxes:
        first, *rest = items
        return first + [box for item in rest for box in self._glued(sign, item)]

    def _listed(self, items: list[Boxes]) -> Boxes:
        leading = [box for item in items[:-1] for box in self._glued(item, [self._glyph(",")])]
        return leading + items[-1] if items else []

    def _fenced(self, boxes: Boxes, pair: str = "()") -> Boxes:
        left, right = pair[0], pair[1]
        inside = joined(boxes)
        if inside.lines > 1 and inside.width + 1.8 <= self.limit:
            markup = self.notation.stretched(left, inside.markup, right)
            return [Box(markup, inside.width + 1.8, inside.lines)]
        return self._whole(self._glued([self._glyph(left)], boxes, [self._glyph(right)]))

    def _row(self, items: tuple[Expr, ...]) -> Boxes:
        boxes: Boxes = []
        opening, depth = True, 0
        for item in items:
            sign = item.character if isinstance(item, Glyph) else None
            depth += (sign in ("(", "[")) - (sign in (")", "]"))
            if sign in BINARY and not opening and not depth:
                boxes += self.boxes(item)
            else:
                boxes = self._glued(
                    boxes, [self._glyph(sign, opening)] if sign else self.boxes(item)
                )
            opening = sign is not None and (sign in BINARY or sign in "([{,")
        return boxes

    # Two dimensions, where there is room

    def _script(self, base: Boxes, below: Boxes, above: Boxes) -> Boxes:
        if not below and not above:
            return base
        low, high, last = joined(below), joined(above), base[-1]
        box = Box(
            self.notation.script(last.markup, low.markup, high.markup),
            last.width + _SCRIPT_SIZE * max(low.width, high.width) + 0.1,
            last.lines + max(low.lines, high.lines) - 1,
        )
        if box.lines <= _MOST_LINES and box.width <= self.limit + 3:
            return [*base[:-1], box]
        for sign, script in (("_", below), ("^", above)):
            if script:
                base = base + self._glued(self._spelled(sign, "word"), self._fenced(script))
        return base

    def _root(self, radicand: Boxes) -> tuple[Boxes, int]:
        inside = joined(radicand)
        box = Box(self.notation.root(inside.markup), inside.width + 1.1, inside.lines + 0.2)
        if self._fits(box):
            return [box], _POWER
        return self._script(self._fenced(radicand), [], self._small(Num(fmpq(1, 2)))), _POWER

    def _stacked(self, style: str, above: Boxes, below: Boxes) -> Box | None:
        top, bottom = joined(above), joined(below)
        size = max(top.width, bottom.width) + (0.4 if style == "fraction" else 1.6)
        markup = getattr(self.notation, style)(top.markup, bottom.markup)
        return box if self._fits(box := Box(markup, size, top.lines + bottom.lines)) else None

    def _product(self, factors: list[Expr], sole: int) -> Boxes:
        """Factors side by side. A `sole` factor is set in that context."""
        if len(factors) == 1:
            return self.boxes(factors[0], sole)
        boxes: Boxes = []
        for i, factor in enumerate(factors):
            # Only a last factor that is a sum or product sign may go without brackets.
            open_ended = isinstance(factor, Iterated) and i == len(factors) - 1
            own = self.boxes(factor, _OPERATOR if open_ended else _POWER)
            if i and _needs_dot(factors[i - 1], factor):
                own = self._glued([self._glyph(DOT)], own)
            elif i and isinstance(factors[i - 1], Sym) and _is_term(factor):
                own = self._glued([self._glyph(" ")], own)
            boxes += own
        return self._whole(boxes)

    def _quotient(self, expr: Expr) -> tuple[Boxes, int]:
        negative, expr = split_sign(expr)
        above, below = split_fraction(expr)
        level = _OPERATOR if isinstance(above[-1], Iterated) else _PRODUCT
        boxes = self._product(above, _MOD if below else _OPERATOR)
        if below:
            bottom = self._product(below, _MOD)
            if level == _PRODUCT and (box := self._stacked("fraction", boxes, bottom)):
                boxes = [box]
            else:
                boxes = self._long_quotient(boxes, bottom, enclose=len(above) == 1, level=level)
        if negative:
            return self._glued([self._glyph(MINUS, prefix=True)], boxes), _SUM
        return boxes, level

    def _long_quotient(self, top: Boxes, bottom: Boxes, enclose: bool, level: int) -> Boxes:
        """1/bottom before the top; or, if the bottom is long too, (top)/(bottom)."""
        if reciprocal := self._stacked("fraction", self.boxes(Num(1)), bottom):
            if enclose:
                return [reciprocal, *(top if level == _OPERATOR else self._fenced(top))]
            return [reciprocal, *self._glued([self._glyph(DOT)], top)]
        return self._fenced(top) + self._glued([self._glyph("/")], self._fenced(bottom))

    def _iterated(self, expr: Iterated) -> tuple[Boxes, int]:
        body = self.boxes(expr.body, _OPERATOR)
        start, end = self.boxes(call("Eq", Sym(expr.variable), expr.low)), self._small(expr.high)
        low, high = joined(start), joined(end)
        box = Box(
            self.notation.operator("∑" if expr.kind == "Sum" else "∏", low.markup, high.markup),
            max(_SCRIPT_SIZE * max(low.width, high.width), 1.5) + 0.4,
            1 + low.lines + high.lines,
        )
        if self._fits(box):
            return self._glued([box], body), _OPERATOR
        return self._applied(expr.kind, [body, start, end]), _ATOM

    def _piecewise(self, pieces: list[tuple[Expr, ...]]) -> tuple[Boxes, int]:
        rows = [(self.boxes(value, _MOD), self._case(condition)) for value, condition in pieces]
        cells = [(joined(value), joined(case)) for value, case in rows]
        box = Box(
            self.notation.cases([(value.markup, case.markup) for value, case in cells]),
            max(value.width for value, _ in cells) + max(case.width for _, case in cells) + 2.5,
            sum(max(value.lines, case.lines) for value, case in cells),
        )
        if self._fits(box):
            return [box], _OPERATOR
        space = self._spelled(" ", "word")
        return self._fenced(self._listed([value + space + case for value, case in rows])), _ATOM

    def _case(self, condition: Expr) -> Boxes:
        if isinstance(condition, Num) and condition.value != 0:
            return self._spelled("otherwise", "word")
        return self._glued(self._spelled("if ", "word"), self.boxes(condition))

    # Functions

    def _applied(self, name: str, args: list[Boxes]) -> Boxes:
        single = re.fullmatch(r"[A-Za-z](_\w+|[0-9]*)", name) or name in GREEK
        head = self._name(name) if single else self._spelled(_SPELLINGS.get(name, name), "word")
        return self._glued(head, self._fenced(self._listed(args))) if args else head

    def _call(self, expr: Call) -> tuple[Boxes, int]:
        def each(context: int) -> list[Boxes]:
            return [self.boxes(arg, context) for arg in expr.args]

        match expr.name, expr.args:
            case name, () if name in _CONSTANTS:
                return self._set(_CONSTANTS[name])
            case name, (_, _, *_) if name in _RELATIONS:
                return self._separated(each(_MOD), [self._glyph(_RELATIONS[name])]), _RELATION
            case (("And" | "Or") as name, (_, *_)):
                level, word = _AND if name == "And" else _OR, f" {name.lower()} "
                return self._separated(each(level + 1), self._spelled(word, "word")), level
            case "Not", (_,):
                return self._glued(self._spelled("not ", "word"), *each(_NOT)), _NOT
            case "In", (_, _, *_):
                item, *among = each(_MOD)
                members = self._fenced(self._listed(among), "{}")
                return self._separated([item, members], [self._glyph("∈")]), _RELATION
            case "Mod", (_, _):
                return self._separated(each(_PRODUCT), self._spelled(" mod ", "word")), _MOD
            case "Tuple", _:
                return self._fenced(self._listed(each(_OR))), _ATOM
            case "Piecewise", (_, *_):
                return self._piecewise([x.args for x in expr.args if isinstance(x, Call)])
            case "factorial", (_,):
                return self._glued(*each(_ATOM), [self._glyph("!")]), _POWER
            case "factorial2", (_,):
                return self._glued(*each(_ATOM), [self._glyph("!")], [self._glyph("!")]), _POWER
            case "gamma", (_,):
                return self._applied("Gamma", each(_MOD)), _ATOM
            case "Coefficient", (series, x, index):
                power = self._fenced(self.boxes(Pow(x, index)), "[]")
                return self._glued(power, self.boxes(series, _PRODUCT)), _SUM
            case "sqrt", (_,):
                return self._root(*each(_MOD))
            case "exp", (exponent,):
                return self._script(self._name("e"), [], self._small(exponent)), _POWER
            case name, (_,) if name in _BRACKETS:
                return self._fenced(each(_MOD)[0], _BRACKETS[name]), _ATOM
            case "harmonic", (index, order) if order != Num(1):
                return self._set(Script(Sym("H"), index, call("Tuple", order)))
            case "harmonic", (index, _):
                return self._set(call("harmonic", index))
            case name, (index, *rest) if letter := getattr(function_named(name), "letter", None):
                head = self.boxes(Script(Sym(letter), index))
                later = self._listed([self.boxes(arg, _MOD) for arg in rest])
                return self._glued(head, self._fenced(later)) if rest else head, _ATOM
        args = each(_MOD)
        stacks = expr.name == "binomial" and len(args) == 2
        box = self._stacked("binomial", *args) if stacks else None
        return [box] if box else self._applied(expr.name, args), _ATOM


# Formulas repeat their parts, and proofs repeat their formulas.
_remembered = lru_cache(maxsize=1 << 14)(Typesetter._set)


def _is_term(expr: Expr) -> bool:
    return isinstance(expr, Call) and expr.name == UNKNOWN


def _needs_dot(left: Expr, right: Expr) -> bool:
    """Whether two factors side by side would read as one number, one name, or a(...)."""
    while isinstance(right, Pow) or (isinstance(right, Call) and right.name == "factorial"):
        if isinstance(right, Pow) and right.exponent == Num(fmpq(1, 2)):
            return False
        right = right.base if isinstance(right, Pow) else right.args[0]
    if isinstance(right, Num | Row):
        return True
    if isinstance(left, Num):
        return False
    if left == Sym(UNKNOWN) and (_is_term(right) or isinstance(right, Add | Mul)):
        return True
    names = (x.name for x in (left, right) if isinstance(x, Sym) and x.name not in GREEK)
    return any(len(name) > 1 and re.match("[A-Za-z]{2}", name) for name in names)
