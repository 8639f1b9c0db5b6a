"""Coverage-guided fuzzing of the YAML reader. It is not part of CI.

    pip install atheris
    mkdir -p corpus && python fuzz/yaml_reader.py corpus -max_total_time=120 -timeout=5

Any text must give nodes or a `BadInput` for each document. A crash or a hang is saved as a file in
the current folder; give that file in place of `corpus` to repeat it, and then make it a test.
"""

import sys

import atheris

with atheris.instrument_imports(include=["nzero.spec"]):
    from nzero.errors import BadInput
    from nzero.spec.yaml_reader import read_documents

# Coverage cannot see inside PyYAML's C parser, so the bytes from 128 up stand for whole words.
WORDS = [
    *("a: ", "b: ", "\n  ", "\n- ", "\n---\n", "\n...\n", "%YAML 1.1\n", "%TAG ! x\n", "```\n"),
    *("&x ", "*x ", "<<: ", "? ", "!!str ", "!!map ", "!%ff ", "|\n ", ">\n ", "null", "f(k, "),
    *("0 1\n  1 2", "{a: 1}", "[1, 2]", "\\ud83d", "\\ude00", "\\U00110000", "\\x00", "\\\\"),
    *("\u00a0", "\u2028", "\x85", "\ufeff", "\uffff", "\u00e9", "\U0001f600", "\ud800"),
]


def read(data: bytes) -> None:
    text = "".join(chr(byte) if byte < 128 else WORDS[byte % len(WORDS)] for byte in data)
    for document in read_documents(text, "f"):
        if not isinstance(document, BadInput):
            document.data()


if __name__ == "__main__":
    atheris.Setup(sys.argv, read)
    atheris.Fuzz()
