"""Coverage-guided fuzzing of the term-file reader. It is not part of CI.

    pip install atheris
    mkdir -p corpus && python fuzz/term_files.py corpus -max_total_time=120 -timeout=5

Any bytes must give terms or a `BadInput`. A crash or a hang is saved as a file in the current
folder; give that file in place of `corpus` to repeat it, and then make it a test.
"""

import sys
import warnings
from contextlib import suppress

import atheris

with atheris.instrument_imports(include=["nzero.spec"]):
    from nzero.errors import BadInput
    from nzero.spec.files import decode
    from nzero.spec.termfile import formats, oeis, parse_terms, transcripts  # noqa: F401

# Coverage cannot see inside a regular expression, so the bytes from 128 up stand for whole words.
WORDS = [
    *("1, 2, 4, 8", "0 1\n1 1\n2 2\n", "0,", ", ", "...", "000", "1.5e+01", "1/2", "####", "#N/A"),
    *("In[1]:= ", "Out[1]= ", ">>> ", "> ", "? f", "%1 = ", "(%o1) ", "\\\n", "\\\\", "(*", "*)"),
    *("A000045 ", "%S ", "%T ", "%V ", "%O ", "\nOFFSET\n", "offset ", "(list; graph)", "DATA\n"),
    *('{"data": ', '"offset": ', '{"results": ', '"1,2,3"', "null", "array(", "dtype=int", "<|"),
    *("|>", "\ndtype: int64", "n,a\n", "n 0 1\n", "a(0) = ", "a(1) = ", " -> ", " (1)", "Title"),
    *("Fraction(1, 2)", "\\frac{1}{2}", "- ", "* ", "NaN", "\u00a0", "\u2028", "\u2212", "\u0663"),
]


def read(data: bytes) -> None:
    with suppress(BadInput):
        decode(data, "f")
    text = "".join(chr(byte) if byte < 128 else WORDS[byte % len(WORDS)] for byte in data)
    with suppress(BadInput):
        assert parse_terms(text, "f").terms


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    atheris.Setup(sys.argv, read)
    atheris.Fuzz()
