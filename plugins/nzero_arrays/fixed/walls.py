"""The hyperplanes off which no condition of a program changes its truth.

A *form* is a linear function of the cells, n and 1, given by its integer coefficients in that
order. Each expression gets a finite set of forms. Wherever the side of every wall is fixed, and so
are the cells and n modulo `modulus`, the expression equals one form of its set.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from itertools import product
from math import floor, gcd, lcm

from nzero.language import Add, Call, Expr, Mul, Num, Sym, free_names, walk
from nzero.plugin import NoBound
from nzero_arrays.fixed.program import COMPARISONS, Program

MAX_FORMS = 20_000  # pairs of them, in one operation
MAX_WALLS = 600

Form = tuple[int, ...]
Forms = frozenset[Form]


def _combination(a: int, f: Form, b: int, g: Form) -> Form:
    return tuple(a * p + b * q for p, q in zip(f, g, strict=True))


class Walls:
    """The walls for n >= `first`, when the cells run from 0 to `slope` n + `top`."""

    def __init__(self, program: Program, slope: int, top: int, first: int) -> None:
        self.cells, self.slope, self.top, self.first = len(program.cells), slope, top, first
        self.found: set[Form] = set()
        self.modulus, self.variables = 1, {*program.cells, "n"}
        size = self.cells + 2
        units = [tuple(int(i == k) for i in range(size)) for k in range(size)]
        self.named = {name: frozenset([units[k]]) for k, name in enumerate((*program.cells, "n"))}
        for name, expr in program.defined.items():
            self.named[name] = self.forms(expr)
        for condition in program.conditions:
            self.truth(condition)

    @property
    def compare_only(self) -> bool:
        """Whether every wall says that two cells are equal."""
        pairs = (sorted(filter(None, w)) == [-1, 1] and not any(w[-2:]) for w in self.found)
        return self.modulus == 1 and all(pairs)

    def constants(self, values: Iterable[int]) -> Forms:
        return frozenset((*[0] * (self.cells + 1), value) for value in values)

    def forms(self, expr: Expr) -> Forms:
        match expr:
            case Num(value):
                return self.constants([int(value.p)])
            case Sym(name):
                return self.named[name]
            case Add(parts):
                return reduce(lambda p, q: self.combined(p, 1, q), map(self.forms, parts))
            case Mul(parts):
                return reduce(self.multiplied, map(self.forms, parts))
            case Call(name, (left, right)) if name in COMPARISONS:
                self.separate(self.combined(self.forms(left), -1, self.forms(right)))
                return self.constants([0, 1])
            case Call("And" | "Or" | "Not", parts):
                for part in parts:
                    self.truth(part)
                return self.constants([0, 1])
            case Call("If", (condition, then, otherwise)):
                self.truth(condition)
                return self.forms(then) | self.forms(otherwise)
            case Call("Abs", (inner,)):
                self.separate(forms := self.forms(inner))
                return forms | self.multiplied(self.constants([-1]), forms)
            case Call("Max" | "Min", parts):
                return reduce(self.extreme, map(self.forms, parts))
            case Call("Mod", (inner, Num() as modulus)) if self.is_polynomial(inner):
                # Its remainder depends only on those of the cells and n, linear or not.
                (zero,), (form,) = self.constants([0]), self.forms(modulus)
                return self.remainders(zero, form)
            case Call("Mod", (inner, modulus)):
                pairs = self.pairs(self.forms(inner), self.forms(modulus))
                return frozenset().union(*(self.remainders(*pair) for pair in pairs))
        raise NoBound("the rule is not made of linear forms")

    def is_polynomial(self, expr: Expr) -> bool:
        names = free_names(expr) <= self.variables
        return names and all(isinstance(part, Num | Sym | Add | Mul) for part in walk(expr))

    def truth(self, condition: Expr) -> None:
        self.separate(self.forms(condition))

    def pairs(self, left: Forms, right: Forms) -> Iterable[tuple[Form, Form]]:
        if len(left) * len(right) > MAX_FORMS:
            raise NoBound("the rule has too many linear pieces")
        return product(left, right)

    def combined(self, left: Forms, sign: int, right: Forms) -> Forms:
        return frozenset(_combination(1, f, sign, g) for f, g in self.pairs(left, right))

    def multiplied(self, left: Forms, right: Forms) -> Forms:
        products = set()
        for pair in self.pairs(left, right):
            constant, form = pair if any(pair[1][:-1]) else pair[::-1]
            if any(constant[:-1]):
                raise NoBound("the rule multiplies cells or n together, so it is not linear")
            products.add(tuple(constant[-1] * c for c in form))
        return frozenset(products)

    def extreme(self, left: Forms, right: Forms) -> Forms:
        self.separate(self.combined(left, -1, right))
        return left | right

    def remainders(self, form: Form, modulus: Form) -> Forms:
        *cells, slope, constant = modulus
        if any(cells) or slope < 0 or (least := slope * self.first + constant) <= 0:
            raise NoBound("a modulus must be positive, and must not depend on the cells")
        if slope == 0:
            if constant > MAX_FORMS:
                raise NoBound("a modulus is too large")
            self.modulus = lcm(self.modulus, constant)
            return self.constants(range(constant))
        # A ratio of linear functions of n is monotone, so its extremes are at the two ends.
        ends = self.range_of(form)
        ratios = [Fraction(a * self.first + b, least) for a, b in ends]
        ratios += [Fraction(a, slope) for a, _ in ends]
        quotients = range(floor(min(ratios)), floor(max(ratios)) + 1)
        if len(quotients) > MAX_WALLS:
            raise NoBound("the rule has too many linear pieces")
        forms = frozenset(_combination(1, form, -q, modulus) for q in quotients)
        self.separate(forms)
        return forms

    def range_of(self, form: Form) -> list[tuple[int, int]]:
        """The least and the greatest value on the cube, each as (a, b) for a n + b."""
        *cells, a, b = form
        weights = sum(c for c in cells if c < 0), sum(c for c in cells if c > 0)
        return [(a + w * self.slope, b + w * self.top) for w in weights]

    def separate(self, forms: Forms) -> None:
        """Make a wall of each form whose sign may change."""
        for form in forms:
            (a, b), (c, d) = self.range_of(form)
            positive = a >= 0 and a * self.first + b > 0
            negative = c <= 0 and c * self.first + d < 0
            if any(form) and not positive and not negative:
                divisor = gcd(*form) * (1 if next(filter(None, form)) > 0 else -1)
                self.found.add(tuple(c // divisor for c in form))
        if len(self.found) > MAX_WALLS:
            raise NoBound(f"the rule has more than {MAX_WALLS} walls")
