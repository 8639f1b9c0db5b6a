"""Expressions as MathML Core, which browsers typeset with no script and no network."""

import re
from html import escape

from nzero.language.markup import BINARY, DOTS, Notation, joined
from nzero.language.tree import Expr
from nzero.language.typeset import Typesetter

_SPACE = "\N{NO-BREAK SPACE}"


def _tag(name: str, *children: str) -> str:
    return f"<{name}>{''.join(f'<mrow>{child}</mrow>' for child in children)}</{name}>"


class MathML(Notation):
    def number(self, digits: str) -> str:
        return f"<mn>{digits}</mn>"

    def variable(self, name: str) -> str:
        return f"<mi>{escape(name)}</mi>"

    def word(self, text: str) -> str:
        if text.isalpha():
            return f'<mo lspace="0.15em" rspace="0.1em" movablelimits="false">{text}</mo>'
        return f"<mtext>{escape(text).replace(' ', _SPACE)}</mtext>"

    def glyph(self, character: str, prefix: bool = False) -> str:
        sign = escape(character)
        if character == " ":
            return '<mspace width="0.17em"/>'
        if character in BINARY:
            # A formula is cut into pieces before its signs, so their place cannot tell the form.
            return f'<mo form="{"prefix" if prefix else "infix"}">{sign}</mo>'
        if character in "()[]{}|⌊⌋⌈⌉/":
            return f'<mo stretchy="false" lspace="0" rspace="0">{sign}</mo>'
        return f"<mi>{sign}</mi>" if character in DOTS + "…∞" else f"<mo>{sign}</mo>"

    def fraction(self, above: str, below: str) -> str:
        return _tag("mfrac", above, below)

    def binomial(self, above: str, below: str) -> str:
        stack = _tag("mfrac", above, below).replace("<mfrac>", '<mfrac linethickness="0">', 1)
        return self.stretched("(", stack, ")")

    def root(self, radicand: str) -> str:
        return f"<msqrt>{radicand}</msqrt>"

    def script(self, base: str, below: str, above: str) -> str:
        if not below and (lowered := re.fullmatch("<msub>((?:(?!<msub>).)*)</msub>", base)):
            return f"<msubsup>{lowered[1]}<mrow>{above}</mrow></msubsup>"
        name = "m" + "sub" * bool(below) + "sup" * bool(above)
        return _tag(name, base, *filter(None, (below, above)))

    def operator(self, sign: str, below: str, above: str) -> str:
        return _tag("munderover", f"<mo>{sign}</mo>", below, above)

    def stretched(self, left: str, inside: str, right: str) -> str:
        return f"<mrow><mo>{left}</mo><mrow>{inside}</mrow><mo>{right}</mo></mrow>"

    def cases(self, rows: list[tuple[str, str]]) -> str:
        cell = '<mtd style="text-align:left">{}</mtd>'.format
        body = "".join(f"<mtr>{cell(value)}{cell(case)}</mtr>" for value, case in rows)
        return f"<mrow><mo>{{</mo><mtable>{body}</mtable></mrow>"


MATHML = MathML()


def mathml(expr: Expr) -> str:
    """An expression as one `math` element.

    >>> from nzero.notation import parse
    >>> mathml(parse("2n"))
    '<math><mn>2</mn><mi>n</mi></math>'
    """
    return f"<math>{joined(Typesetter(MATHML).boxes(expr)).markup}</math>"
