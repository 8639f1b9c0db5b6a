"""The rule of an `arrays` spec in Coq, and the cells that it reads."""

from collections.abc import Iterator
from functools import reduce

from attrs import Factory, evolve, frozen
from flint import fmpq

from nzero.language import Call, Expr, Iterated, Num, Pow, Sym, evaluate, free_names, walk
from nzero.language.printer import split_fraction, split_sign
from nzero.language.tree import children, mul
from nzero_coq.printing import APPLICATION, ATOM, POWER, PRODUCT, SUM, Named, bracketed
from nzero_coq.syntax import Refused, listing, whole

Offset = tuple[int, int]
Point = dict[str, fmpq]

# One of each two opposite offsets. `avoid` reads along these alone.
DIRECTIONS: dict[str, list[Offset]] = {
    "horizontal": [(0, 1)],
    "vertical": [(1, 0)],
    "diagonal": [(1, 1)],
    "antidiagonal": [(1, -1)],
    "king": [(0, 1), (1, -1), (1, 0), (1, 1)],
    "knight": [(1, -2), (1, 2), (2, -1), (2, 1)],
}
TALLIES = {name: name for name in ("equal", "unequal", "greater", "less")} | {"total": "sum_of"}
COMPARISONS = {"Eq": "=?", "Lt": "<?", "Le": "<=?", "Gt": ">?", "Ge": ">=?"}
_CONDITIONS = {*COMPARISONS, "Ne", "And", "Or", "Not", "In", "avoid"}
_READERS = {"x", "count", "avoid", *TALLIES}


def _is_place(expr: Expr) -> bool:
    return isinstance(expr, Sym) or (isinstance(expr, Call) and expr.name == "Tuple")


def _flattened(places: tuple[Expr, ...]) -> Iterator[Expr]:
    for place in places:
        if isinstance(place, Call) and all(map(_is_place, place.args)):
            yield from _flattened(place.args)
        else:
            yield place


def _neighbourhood(places: tuple[Expr, ...], both_ways: bool) -> list[Offset]:
    offsets = set()
    for place in _flattened(places):
        match place:
            case Sym(name) if name in DIRECTIONS:
                offsets |= {*DIRECTIONS[name], *((-i, -j) for i, j in DIRECTIONS[name] * both_ways)}
            case Call("Tuple", (i, j)) if not free_names(place):
                offsets.add((_fixed(i, {}), _fixed(j, {})))
            case _:
                raise Refused("a neighbourhood is not a known name or a fixed offset")
    return sorted(offsets)


def _fixed(expr: Expr, point: Point) -> int:
    if any(isinstance(part, Call) and part.name in _READERS for part in walk(expr)):
        raise Refused("an offset, a limit or an exponent depends on a cell")
    return whole(evaluate(expr, point), "an offset, a limit or an exponent")


def offsets_read(rule: Expr, place: str, side: str, size: int) -> set[Offset]:
    """Every (i, j) for which the rule reads x(i, j), where `side` is `size` and `place` is less."""
    points = ({place: fmpq(i), side: fmpq(size)} for i in range(size))
    return {offset for point in points for offset in _read(rule, point)}


def _read(expr: Expr, point: Point) -> Iterator[Offset]:
    parts = children(expr)
    match expr:
        case Call("x", (i, j)):
            yield _fixed(i, point), _fixed(j, point)
        case Call(name, places) if name in TALLIES:
            yield from [(0, 0), *_neighbourhood(places, True)]
        case Call("count", (_, *places)):
            yield from _neighbourhood(tuple(places), True)
        case Call("avoid", (Call("Tuple", pattern), *places)):
            for down, right in _neighbourhood(tuple(places), False):
                yield from ((k * down, k * right) for k in range(len(pattern)))
        case Pow(_, exponent) if not isinstance(exponent, Num) and _fixed(exponent, point) < 0:
            raise Refused("the rule has a negative exponent")
        case Iterated(_, body, variable, low, high):
            for k in range(_fixed(low, point), _fixed(high, point) + 1):
                yield from _read(body, {**point, variable: fmpq(k)})
            return
    for part in parts:
        yield from _read(part, point)


@frozen
class Rule(Named):
    """Prints integers and conditions. It collects the neighbourhoods that it names in `defined`."""

    defined: dict[str, list[Offset]] = Factory(dict)

    def condition(self, expr: Expr, context: int = SUM) -> str:
        return bracketed(self._condition(expr), context)

    def _condition(self, expr: Expr) -> tuple[str, int]:
        match expr:
            case Num(value):
                return str(bool(value != 0)).lower(), ATOM
            case Call(name, (left, right)) if name in COMPARISONS:
                return f"{self.show(left)} {COMPARISONS[name]} {self.show(right)}", SUM
            case Call("Ne", sides):
                return f"negb {self.condition(Call('Eq', sides), ATOM)}", APPLICATION
            case Call("Not", (part,)):
                return f"negb {self.condition(part, ATOM)}", APPLICATION
            case Call("And" | "Or" as name, parts):
                operator = " && " if name == "And" else " || "
                return operator.join(self.condition(part, APPLICATION) for part in parts), SUM
            case Call("In", (item, *values)):
                return (
                    f"among {self.show(item, ATOM)} {listing(map(self.show, values))}",
                    APPLICATION,
                )
            case Call("avoid", (Call("Tuple", pattern), *places)):
                along = self.places(tuple(places), False)
                return f"avoid x {listing(map(self.show, pattern))} {along}", APPLICATION
        return f"negb ({self.show(expr)} =? 0)", APPLICATION

    def places(self, places: tuple[Expr, ...], both_ways: bool) -> str:
        offsets = _neighbourhood(places, both_ways)
        names = [place.name for place in _flattened(places) if isinstance(place, Sym)]
        if len(names) < len(list(_flattened(places))):
            return listing(offsets)
        self.defined[name := "_".join(names if both_ways else ["along", *names])] = offsets
        return name

    def applied(self, function: str, *arguments: Expr) -> tuple[str, int]:
        return " ".join([function, *(self.show(x, ATOM) for x in arguments)]), APPLICATION

    def special(self, expr: Expr) -> tuple[str, int]:
        match expr:
            case Call(name) if name in _CONDITIONS:
                return f"one_if {self.condition(expr, ATOM)}", APPLICATION
            case Call("x", (i, j)):
                return self.applied("x", i, j)
            case Call(name, places) if name in TALLIES:
                return f"{TALLIES[name]} x {self.places(places, True)}", APPLICATION
            case Call("count", (value, *places)):
                near = self.places(tuple(places), True)
                return f"count x {self.show(value, ATOM)} {near}", APPLICATION
            case Call("distinct", values):
                return f"distinct {listing(map(self.show, values))}", APPLICATION
            case Call("ranked", (Num() as rank, *values)):
                return f"ranked {self.show(rank)} {listing(map(self.show, values))}", APPLICATION
            case Call("Abs", (value,)):
                return self.applied("Z.abs", value)
            case Call("Max" | "Min" as name, values):
                shown = (self.show(value, ATOM) for value in values)
                return reduce(lambda p, q: f"(Z.{name.lower()} {p} {q})", shown), ATOM
            case Call("Mod", (value, modulus)):
                return f"{self.show(value, POWER)} mod {self.show(modulus, POWER)}", SUM
            case Call("floor", (fraction,)):
                negative, size = split_sign(fraction)
                above, below = split_fraction(size)
                top = self.show(mul(-1 if negative else 1, *above), PRODUCT)
                return f"{top} / {self.show(mul(*below), POWER)}", SUM
            case Call("Piecewise", pieces):
                cases = (
                    f"if {self.condition(condition)} then {self.show(value)} else "
                    for value, condition in map(children, pieces)
                )
                return f"({''.join(cases)}0)", ATOM
            case Pow(base, exponent):
                return f"{self.show(base, APPLICATION)} ^ {self.show(exponent, APPLICATION)}", POWER
            case Iterated("Sum", body, variable, low, high):
                name, names = self.binding(variable)
                limits = self.applied("range", low, high)[0]
                summand = evolve(self, names=names).show(body)
                return f"total (fun {name} => {summand}) ({limits})", APPLICATION
        return super().special(expr)
