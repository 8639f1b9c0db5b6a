"""Coverage-guided fuzzing of the reader of claims and other lines. It is not part of CI.

    pip install atheris
    mkdir -p corpus && python fuzz/claims.py corpus -max_total_time=120 -timeout=5

Any bytes must give a claim or a `BadInput`. A crash or a hang is saved as a file in the current
folder; give that file in place of `corpus` to repeat it, and then make it a test.
"""

import sys
import warnings
from contextlib import suppress

import atheris

with atheris.instrument_imports(include=["nzero.notation", "nzero.spec.claim_text"]):
    from nzero.errors import BadInput, Location
    from nzero.language import plain
    from nzero.notation import latex, lines  # noqa: F401
    from nzero.spec.claim_text import read_claim
    from nzero.spec.node import Node

# Coverage cannot see inside a regular expression, so the bytes from 128 up stand for whole words.
WORDS = [
    *(
        "a(n) = ",
        "a(n-1)",
        "a(0) = 1",
        "a(2n+1) = ",
        "a(",
        "x_n",
        "x_{n-1}",
        "f[n_] := ",
        "2^n",
        ", ",
    ),
    *("Conjecture: ", "Empirical ", "D-finite with recurrence ", "G.f.: ", "E.g.f.: ", "A(x) = "),
    *(
        " - _A. Name_, May 01 2020",
        " (End)",
        " (conjectured)",
        " [corrected by _B. C._]",
        ". ",
        "; ",
    ),
    *(
        " for ",
        " if ",
        " then ",
        " otherwise ",
        " else ",
        " with ",
        " and ",
        " or ",
        " all ",
        " is ",
    ),
    *("n > 2", "n <= 5", "n = 0..3", "n even", " odd ", "n mod 3 = 1", "n == 1 (mod 4)", " in "),
    *(" where ", "c = ", "H(m) = ", "H(n)", "F(n) is the n-th Fibonacci number", "Sum_{k=0..n} "),
    *("\\frac", "\\text{ for }", " (", ") ", " = ", "1/(1-x)"),
]


def read(data: bytes) -> None:
    text = "".join(chr(byte) if byte < 128 else WORDS[byte % len(WORDS)] for byte in data)
    with suppress(BadInput):
        claim, _ = read_claim(Node(text, Location("f")))
        assert all(plain(part.expr) for part in (claim, *claim.others))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    atheris.Setup(sys.argv, read)
    atheris.Fuzz()
