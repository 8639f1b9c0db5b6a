import random
from xml.etree import ElementTree

import pytest

from nzero.errors import BadInput
from nzero.language import Num, Sym, add, call, evaluate, mul, power
from nzero.language.latex import LATEX, escaped, latex
from nzero.language.markup import DOT, MINUS, Notation, joined
from nzero.language.mathml import mathml
from nzero.language.typeset import Typesetter
from nzero.notation import parse
from nzero.report.formulas import abridged, displays, size, sympy_form
from nzero.report.prose import with_mathematics


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("n*(n+1)/2", r"\frac{n(n+1)}{2}"),
        ("3*2^n - (-1)^n", r"3\cdot 2^{n}-(-1)^{n}"),
        ("(n^2)^3", r"(n^{2})^{3}"),
        ("(1/2)^n", r"\left(\frac{1}{2}\right)^{n}"),
        ("n - (k - 1)", "n-(k-1)"),
        ("(2n)!/n!^2", r"\frac{(2n)!}{(n!)^{2}}"),
        ("a*(a+n)^(n-1)", r"a\cdot (a+n)^{n-1}"),
        ("harmonic(n,2)^2*harmonic(n)^3*E1", r"(H_{n}^{(2)})^{2}H_{n}^{3}E_{1}"),
        ("Sum(k,(k,1,n))*n", r"\left(\sum_{k=1}^{n}k\right)n"),
        ("Sum(k+1,(k,1,n))", r"\sum_{k=1}^{n}(k+1)"),
        ("Mod(n,2)+(n>3)", r"(n\text{ mod }2)+[n > 3]"),
        ("sqrt(5)*floor(n/2)", r"\sqrt{5}\left\lfloor \frac{n}{2}\right\rfloor"),
        ("alpha*cost*x_1", r"\alpha \cdot \mathit{cost}\cdot x_{1}"),
        ("n in (1, 2)", r"n\in \lbrace 1,2\rbrace"),
    ],
)
def test_latex(source, expected):
    assert latex(parse(source)) == expected
    ElementTree.fromstring(mathml(parse(source)))


def test_constants_and_unknown_functions():
    expr = call("EulerGamma") + call("zeta", 3) * call("pi") ** 2 + call("Ai", Sym("x"))
    assert latex(expr) == r"\gamma +\zeta (3)\pi ^{2}+\mathop{\mathrm{Ai}}(x)"


class Readable(Notation):
    """Markup that the parser reads as a person would read the page."""

    def number(self, digits):
        return digits

    def variable(self, name):
        return f"({name})"

    def word(self, text):
        return text

    def glyph(self, character, prefix=False):
        return {MINUS: "-", DOT: "*"}.get(character, character)

    def fraction(self, above, below):
        return f"(({above})/({below}))"

    def binomial(self, above, below):
        return f"(binomial({above}, {below}))"

    def root(self, radicand):
        return f"(sqrt({radicand}))"

    def script(self, base, below, above):
        return f"{base}^({above})"

    def stretched(self, left, inside, right):
        return left + inside + right

    operator = cases = None


def random_expression(rng, depth):
    if depth == 0:
        number = Num(rng.choice([-3, -1, 2, 10**30])) / rng.choice([1, 1, 7])
        return rng.choice([Sym("x"), Sym("y"), number])
    parts = [random_expression(rng, rng.randrange(depth)) for _ in range(rng.randint(2, 3))]
    return rng.choice(
        [
            add(*parts),
            mul(*parts),
            parts[0] - parts[1],
            parts[0] / parts[1],
            power(parts[0], rng.choice([-2, 2, 3])),
            call("binomial", parts[0], 2),
        ]
    )


@pytest.mark.parametrize("limit", [8, 14, 30, float("inf")])
def test_the_layout_keeps_the_value_and_the_width(limit):
    rng, point, compared = random.Random(1), {"x": 5, "y": -11}, 0
    for _ in range(600):
        expr = random_expression(rng, 5)
        boxes = Typesetter(Readable(), limit).boxes(expr)
        assert max(box.width for box in boxes) <= limit + 3
        try:
            value = evaluate(expr, point)
        except BadInput:
            continue
        assert evaluate(parse(joined(boxes).markup), point) == value
        compared += 1
    assert compared > 500


def test_a_long_formula_breaks_before_its_signs():
    expr = add(*(Sym("t") ** i * (i + 1000) for i in range(1, 40)))
    opening, *lines, closing = latex(expr, 30).splitlines()
    assert (opening, closing) == (r"\begin{aligned}", r"\end{aligned}")
    assert len(lines) > 4
    assert all(line.startswith(r"&\quad {}+") for line in lines[1:])


def test_abridging_is_marked_and_bounded():
    long = add(*(Sym("t") ** i * 10**400 for i in range(1, 500))) / 3
    (display,) = displays(call("Eq", call("a", Sym("n")), long))
    assert display.abridged
    assert r"\cdots" in latex(display.shown) and "[401\\text{ digits}]" in latex(display.shown)
    assert len(latex(display.shown)) < 1000
    assert evaluate(parse(sympy_form(display.whole))) == evaluate(long)
    assert size(abridged(long, 100), 10**6) <= 100


def test_a_long_fraction_is_named_apart_from_its_parameters():
    below = add(*(Sym("P") ** i for i in range(1, 40)))
    whole, _, denominator = displays(call("Eq", Sym("f"), Sym("P") / below))
    assert latex(whole.shown) == r"f=\frac{U}{V}"
    assert denominator.shown == call("Eq", Sym("V"), below)


@pytest.mark.parametrize(
    ("prose", "expected"),
    [
        ("Let a(n) be a sum, for n >= 2.", r"Let $a(n)$ be a sum, for $n\ge 2$."),
        (
            "A d by d matrix M' (2020), e.g. 0-1",
            r"A $d$ by $d$ matrix $M^{\prime }$ (2020), e.g. 0-1",
        ),
        ("So x^(1-a) S_r = e^(nT)", r"So $x^{1-a}\thinspace S_{r}=e^{nT}$"),
        ("b^-n of the k x n grid", r"$b^{-n}$ of the $k\times n$ grid"),
        ("It's the n-th one, as I said", "It's the $n$-th one, as I said"),
        ("with 1,000 terms in my_file.txt", "with 1,000 terms in my_file.txt"),
        ("for k = 1..n (if k != 2)", r"for $k=1\ldots n$ (if $k\ne 2$)"),
        ("(" * 500 + "x", "(" * 500 + "$x$"),
    ],
)
def test_mathematics_in_prose(prose, expected):
    pieces = with_mathematics(prose)
    assert "".join(p if isinstance(p, str) else f"${latex(p)}$" for p in pieces) == expected


def test_text_is_never_latex():
    assert escaped(r"\input{x}%") == r"\textbackslash{}input\{x\}\%"
    assert escaped("e\N{COMBINING ACUTE ACCENT} ệ --") == r"é \^{\d{e}} -{}-"
    assert escaped("中").startswith("{[}U+4E2D{]}")
    assert LATEX.variable("$") == r"\text{\$}"
