"""Coverage-guided fuzzing of the expression reader. It is not part of CI.

    pip install atheris
    mkdir -p corpus && python fuzz/expressions.py corpus -max_total_time=120 -timeout=5

Any bytes must give a `BadInput`, or an expression that prints and reads back. A crash or a hang is
saved as a file in the current folder; give that file in place of `corpus` to repeat it, and then
make it a test.
"""

import sys
import warnings

import atheris

with atheris.instrument_imports(include=["nzero.notation"]):
    from nzero.errors import BadInput, TooLarge
    from nzero.language import plain, walk
    from nzero.language.tree import Call
    from nzero.notation import grammar, latex, parse  # noqa: F401

# Coverage cannot see inside a regular expression, so the bytes from 128 up stand for whole words.
WORDS = [
    *("Sum_{k=0..n} ", "Product_{j>=1} ", "Sum_{", "sum(", "add(", "Sum[", "prod(", "sum{", "} "),
    *(
        "k=0..n",
        "(k,0,n)",
        "{k,0,n}",
        "{j,k,n,2}",
        "0<=i<j<=n",
        "i+j=n",
        "d|n",
        " even",
        "..",
        "oo",
    ),
    *(
        "C(",
        "binomial(",
        "Binomial[",
        "Mod[",
        "If[",
        "Piecewise(",
        "Piecewise[",
        "hypergeom(",
        "a(",
    ),
    *(
        "Hypergeometric2F1[",
        "multinomial(",
        "sumdiv(",
        "SeriesCoefficient[",
        "[x^n] ",
        "e^x",
        "n,k",
    ),
    *(
        " mod ",
        " (mod 3)",
        " and ",
        " or ",
        " not ",
        " in ",
        " step ",
        "!!",
        "<=",
        "==",
        "a_n",
        "a_{",
    ),
    *("\\sum_{k=0}^", "\\frac", "\\binom", "\\sqrt", "\\left(", "\\right)", "\\choose ", "\\sin "),
    *("\\begin{cases}", "\\end{cases}", "\\text{", "\\lfloor ", "\\rfloor ", "\\pmod", "\u00b2"),
]


def read(data: bytes) -> None:
    text = "".join(chr(byte) if byte < 128 else WORDS[byte % len(WORDS)] for byte in data)
    try:
        expr = parse(text, ["a"])
    except BadInput:
        return
    printed = plain(expr)
    if not any(
        isinstance(x, Call) and x.name == "Tuple" for x in walk(expr)
    ):  # a list has no value
        try:
            parse(printed, ["a"])
        except TooLarge:
            return


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    atheris.Setup(sys.argv, read)
    atheris.Fuzz()
