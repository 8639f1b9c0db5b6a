"""A recursive-descent parser for SymPy's spelling, with `^`, `2n` and `n!` added."""

import re
from collections.abc import Callable, Collection

from flint import fmpq, fmpz

from nzero import active
from nzero.errors import BadInput, TooLarge, unknown_name
from nzero.language.functions import FUNCTIONS, function_named
from nzero.language.tree import Call, Expr, Iterated, Num, Sym, add, call, mul, power

MAX_NESTING = 50

_TOKEN = re.compile(
    r"(?P<rounded>[0-9.]+[eE][-+]?[0-9]+)"
    r"|(?P<number>[0-9]+\.(?!\.)[0-9]*|\.?[0-9]+)"
    r"|Symbol\('(?P<quoted>[A-Za-z][A-Za-z0-9_]*)'\)"
    r"|(?P<name>[A-Za-z][A-Za-z0-9_]*)"
    r"|(?P<sign>\*\*|<=|>=|==|!=|[-+*/^%!()\[\]{},<>=&|])"
    r"|(?P<other>\S)"
)
_TYPESET = str.maketrans(
    {
        "\N{MINUS SIGN}": "-",
        "\N{EN DASH}": "-",
        "\N{MULTIPLICATION SIGN}": "*",
        "\N{MIDDLE DOT}": "*",
        "\N{LESS-THAN OR EQUAL TO}": "<=",
        "\N{GREATER-THAN OR EQUAL TO}": ">=",
    }
)
_RELATIONS = {"=": "Eq", "==": "Eq", "!=": "Ne", "<": "Lt", "<=": "Le", ">": "Gt", ">=": "Ge"}
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_CONNECTIVES = {"&": "and", "|": "or"}
_KEYWORDS = {"and", "or", "not", "in"}
_INDICES = {"n", "k", "t"}  # n(n + 1) can only be a product


def parse(source: str, functions: Collection[str] = ()) -> Expr:
    """Read an expression. `functions` names those that the caller adds to the language.

    >>> from nzero.language import plain
    >>> plain(parse("2n! / (n + 1)**2"))
    '2*factorial(n)/(n + 1)^2'
    """
    parser = _Parser(source, functions)
    expr = parser.disjunction()
    if parser.token:
        raise parser.error("expected an operator")
    return expr


def parse_number(digits: str) -> fmpq:
    """Read unsigned decimal digits exactly, however many: 0.1 is 1/10, and 010 is ten."""
    whole, _, decimals = digits.partition(".")
    return fmpq(fmpz(whole + decimals), fmpz(10) ** len(decimals))


class _Parser:
    def __init__(self, source: str, functions: Collection[str]) -> None:
        self.source = source.translate(_TYPESET)
        self.functions = functions
        self.matches = _TOKEN.finditer(self.source)
        self.depth = self.position = 0
        self.token = self.kind = self.previous = ""
        self.advance()

    def advance(self) -> str:
        self.previous = self.token
        match = next(self.matches, None)
        self.token, self.kind = (match[0], match.lastgroup or "") if match else ("", "")
        if match and self.kind == "quoted":  # how results spell a name that SymPy has taken
            self.token, self.kind = match["quoted"], "name"
        self.token = _CONNECTIVES.get(self.token, self.token)
        self.position = match.start() if match else len(self.source)
        if self.kind == "rounded":
            raise self.error("a rounded number; write all its digits, or use * and ^")
        if self.kind == "other":
            raise self.error("unexpected character")
        return self.previous

    def accept(self, *tokens: str) -> bool:
        return self.token in tokens and bool(self.advance())

    def error(self, cause: str) -> BadInput:
        place = f"at '{self.token[:20]}'" if self.token else "at the end"
        start, end = max(self.position - 40, 0), self.position + 20
        near = "..." * (start > 0) + self.source[start:end] + "..." * (end < len(self.source))
        return BadInput(f"{cause} {place} of '{' '.join(near.split())}'")

    def nested(self, rule: Callable[[], Expr]) -> Expr:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise TooLarge(f"the expression is nested more than {MAX_NESTING} deep")
        expr = rule()
        self.depth -= 1
        return expr

    def disjunction(self) -> Expr:
        return self.joined("or", lambda: self.joined("and", self.negation))

    def joined(self, word: str, rule: Callable[[], Expr]) -> Expr:
        parts = [rule()]
        while self.accept(word):
            parts.append(rule())
        return call(word.title(), *parts) if len(parts) > 1 else parts[0]

    def negation(self) -> Expr:
        if self.accept("not"):
            return call("Not", self.nested(self.negation))
        left = self.sum()
        if self.token in ("in", "not"):
            negated = self.accept("not")
            if not self.accept("in"):
                raise self.error("expected 'in'")
            if self.token not in _CLOSING:
                raise self.error("expected a list in brackets")
            member = call("In", left, *self.bracketed())
            return call("Not", member) if negated else member
        links = []
        while self.token in _RELATIONS:
            name, right = _RELATIONS[self.advance()], self.sum()
            links.append(call(name, left, right))
            left = right
        return call("And", *links) if len(links) > 1 else links[0] if links else left

    def sum(self) -> Expr:
        terms = [self.product()]
        while self.token in ("+", "-"):
            terms.append(self.product() if self.advance() == "+" else -self.product())
        return add(*terms)

    def product(self) -> Expr:
        factors, depth = [self.signed()], self.depth
        while True:
            if self.accept("*") or self.juxtaposed():
                factors.append(self.signed())
            elif self.accept("/"):
                factors.append(power(self.signed(), -1))
            elif self.accept("%"):
                factors = [call("Mod", mul(*factors), self.nested(self.signed))]
                self.depth += 1  # a chain of % nests without brackets
            else:
                self.depth = depth
                return mul(*factors)

    def juxtaposed(self) -> bool:
        """Whether a factor follows with no `*`, as in 2n, 2(n + 1) or (n + 1)(n + 2)."""
        if self.token == "(":
            return True
        after_name = self.previous[0].isalpha()
        return self.kind == "name" and self.token not in _KEYWORDS and not after_name

    def signed(self) -> Expr:
        if self.token in ("+", "-"):
            return mul(1 if self.advance() == "+" else -1, self.nested(self.signed))
        base = self.atom()
        if self.accept("!"):
            base = call("factorial", base)
            if self.token == "!":
                raise self.error("there is no double factorial; use Product, or write (n!)!")
        return power(base, self.nested(self.signed)) if self.accept("^", "**") else base

    def atom(self) -> Expr:
        if self.kind == "number":
            return Num(parse_number(self.advance()))
        if self.token in ("(", "["):
            grouping = self.token == "("
            items = self.bracketed()
            return items[0] if grouping and len(items) == 1 else call("Tuple", *items)
        if self.kind != "name" or self.token in _KEYWORDS:
            raise self.error("expected a number, a name or '('")
        name = self.advance()
        if name in ("True", "False"):
            return Num(int(name == "True"))
        if self.token == "(" and (name in self.functions or name not in _INDICES):
            return self.application(name)
        if name in FUNCTIONS and name not in self.functions:
            raise self.error(f"expected '(' after the function {name}")
        return Sym(name)

    def bracketed(self) -> list[Expr]:
        closing = _CLOSING[self.advance()]
        items = [self.nested(self.disjunction)]
        while self.accept(",") and self.token != closing:
            items.append(self.nested(self.disjunction))
        if not self.accept(closing):
            raise self.error(f"expected '{closing}'")
        return items

    def application(self, name: str) -> Expr:
        if name in self.functions:
            return call(name, *self.bracketed())
        if name in ("Sum", "sum", "Product"):
            return _iterated(name.title(), self.bracketed())
        if (function := function_named(name)) is None:
            known = [*active.registry().functions, *self.functions, "Sum", "Product"]
            if len(name) == 1:
                raise BadInput(f"unknown function '{name}'; for a product, write {name}*(...)")
            raise BadInput(unknown_name("function", name, known))
        args, name = self.bracketed(), function.name or name
        if not function.least <= len(args) <= (function.most or len(args)):
            count = f"{len(args)} argument" + "s" * (len(args) != 1)
            raise BadInput(f"{name} cannot take {count}")
        if name == "Piecewise" and not all(_is_tuple(piece, 2) for piece in args):
            raise BadInput("write Piecewise((value, condition), ..., (value, True))")
        return power(args[0], fmpq(1, 2)) if name == "sqrt" else call(name, *args)


def _is_tuple(expr: Expr, length: int) -> bool:
    return isinstance(expr, Call) and expr.name == "Tuple" and len(expr.args) == length


def _iterated(kind: str, args: list[Expr]) -> Expr:
    body, *ranges = args
    if len(ranges) > MAX_NESTING:
        raise TooLarge(f"the expression is nested more than {MAX_NESTING} deep")
    for limits in ranges or [body]:
        match limits:
            case Call("Tuple", (Sym(variable), low, high)) if ranges:
                body = Iterated(kind, body, variable, low, high)
            case _:
                raise BadInput(f"write {kind}(term, (k, first, last))")
    return body
