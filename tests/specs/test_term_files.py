from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nzero
from nzero.errors import BadInput
from nzero.spec.files import decode
from nzero.spec.termfile import parse_terms

VALUES = ["1", "-2", "30", "4000", "5/7"]
B_FILE = "".join(f"{n} {x}\n" for n, x in enumerate(VALUES, -1))


def read(text):
    found = parse_terms(text, "f")
    return [str(x) for x in found.terms], found.offset


@pytest.mark.parametrize(
    "text",
    [
        B_FILE,
        "# a comment\n\n" + B_FILE.replace("\n", "  # note\n\n"),
        B_FILE.replace(" ", "\t"),
        "n,a(n)\n" + B_FILE.replace(" ", ","),
        "Table 1: 3 x n grids\n;\nn;a(n)\n" + B_FILE.replace(" ", ";") + ";\n",
        "n,a(n),\n" + B_FILE.replace(" ", ",").replace("\n", ",\n"),
        "".join(f'"{n}","{x}"\n' for n, x in enumerate(VALUES, -1)),
        "".join(f"a({n}) = {x}\n" for n, x in enumerate(VALUES, -1)),
        "".join(f"{n}: {x}\n" for n, x in enumerate(VALUES, -1)),
        "| n | a(n) |\n|---|---|\n" + "".join(f"| {n} | {x} |\n" for n, x in enumerate(VALUES, -1)),
        B_FILE.replace("-", "\N{MINUS SIGN}") + "...\n",
        "".join(f"[{n}, {x}]\n" for n, x in enumerate(VALUES, -1)),
        ", ".join(f"a({n})={x}" for n, x in enumerate(VALUES, -1)),
        "1, -2, 30, 4000, 5/7 (list; graph; refs; listen; history; text)\nOFFSET\n-1,2\n",
        "{{-1, 1}, {0, -2}, {1, 30},\n {2, 4000}, {3, 5/7}}",
        "%I A000001\n%S A000001 1,-2,30,\n%T A000001 4000,5/7\n%N A000001 1 2\n%O A000001 -1,2",
    ],
)
def test_indexed_terms(text):
    assert read(text) == (VALUES, -1)


@pytest.mark.filterwarnings("ignore:.*taken as a title")
@pytest.mark.parametrize(
    "text",
    [
        "1 -2 30 4000 5/7",
        "1, -2, 30, 4000, 5/7, ...",
        "1; -2; 30; 4000; 5/7\N{HORIZONTAL ELLIPSIS}",
        "Recurrence with a(0) = 1, a(1) = -2\n1, -2, 30, 4000, 5/7",
        "1,-2,\n30,4000,\n5/7",
        "value\n1\n-2\n30\n4000.0\n5/7\n",
        "Out[3]= {1, -2, 30, 40\\\n00, 5/7} (* Mathematica *)",
        "L := [1, -2, 30,\n  4000, 5 / 7];",
        "%12 = [1, -2, 30, 4000, 5/7]~ \\\\ PARI",
        "A000001 ,1,-2,30,4000,5/7,",
        "My sequence: 1, \N{EN DASH}2, 30, 4000, 5/7.",
        "(1, - 2, +30, 04000, 5/7)",
    ],
)
def test_plain_lists(text):
    assert read(text) == (VALUES, None)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("0 1\n1 1\n3 2\n", 3, "index 2 is missing"),
        ("0 1\n1 1\n1 2\n", 3, "repeated"),
        ("0 1\n1 1\n2\n3 3\n4 5\n", 3, "an index and a value"),
        ("0 1\n1 1.2E+15\n", 2, "rounded"),
        ("1.2E+15\n1\n2\n", 1, "rounded"),
        ("1\n2\nthree\n4\n", 3, "not a number"),
        ("0 l\n1 1\n2 2\n", 1, "not a number"),
        ("1\n10\n100\n1,000\n", 4, "ambiguous"),
        ("0 1\n1 1,024\n", 2, "ambiguous"),
        ('0,1\n1,"1,024"\n', 2, "ambiguous"),
        ("0;1\n1;0,5\n", 2, "ambiguous"),
        ("0;1\n1;512\n2;1.024\n", 3, "ambiguous"),
        ("1\n1\N{NO-BREAK SPACE}024\n", 2, "separators"),
        ("1, 2, ..., 9, 10", 1, "left out"),
        ("0 1\n1 2\n...\n9 10\n", 3, "left out"),
        ("1, 2,, 4", 1, "missing"),
        ("0 1 1\n1 2 4\n2 3 9\n", 1, "two columns"),
        ("0,1,2,3\n1,1,2,6\n", 1, "indices or terms"),
        ("n,a\nNaN,1\n1,2\n", 2, "not a number"),
        ("1\n2\n#N/A\n4\n", 3, "spreadsheet"),
        ("0,1\n1,(3)\n", 2, "brackets"),
        ("1, 10, 100, 1,000, 10,000", 1, "ambiguous"),
        ("{1, 32, 1,124, 32,768}", 1, "1,124 is ambiguous"),
        ("1, 32, 1 124, 32 768", 1, "1 124 is ambiguous"),
        ("1 000\n2 000\n3 000\n", 1, "ambiguous"),
        ("0 1\n1 1 124\n2 2 248\n", 2, "an index and a value"),
        ("[1, 2, 4]\n[1, 3, 9]\n", 2, "one list"),
        ("[1] 1 2 4 8", 1, "one list"),
        ("1, 2, 4 are the first few terms\n8, 16, 32\n", 1, "not a number"),
        ("1/0", 1, "zero"),
        ("# nothing\n", 1, "no terms"),
    ],
)
def test_what_is_broken_or_ambiguous_is_refused(text, line, cause):
    with pytest.raises(BadInput, match=f"^f:{line}: .*{cause}"):
        read(text)


@pytest.mark.parametrize("values", ["[1 -2 4]", "[1; -2; 4]", "[[3, 1], [4, -2], [5, 4]]"])
def test_lists_pasted_into_a_spec(values):
    assert nzero.terms(f"problem: terms\nparams:\n  values: {values}\n") == [1, -2, 4]


def test_a_long_b_file():
    text = "# A000001\n" + "".join(f"{n}\t{-n}\n" for n in range(-5, 300))
    assert read(text) == ([str(-n) for n in range(-5, 300)], -5)
    with pytest.raises(BadInput, match="f:207: the index 200 is missing"):
        read(text.replace("200\t-200\n", ""))


def test_very_long_terms():
    assert read(f"0 1\n1 {'7' * 100_000}\n") == (["1", "7" * 100_000], 0)


@pytest.mark.filterwarnings("ignore:.*Windows-1252")
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_files_read_the_same_however_they_were_saved(tmp_path, encoding, end):
    spec = "title: Apéry\nproblem: terms\nparams:\n\tfile: b.txt\n"
    for name, text in (("s.yaml", spec), ("b.txt", "# é\n" + B_FILE)):
        (tmp_path / name).write_bytes(text.replace("\n", end).encode(encoding))
    assert list(map(str, nzero.terms(tmp_path / "s.yaml"))) == VALUES
    assert next(nzero.load(tmp_path / "s.yaml")).title == "Apéry"


PIECES = [*"0129-+/.,;: \t\n{}[]()#\\\"'=aE%", "...", "000", "A000045", "offset "]


@pytest.mark.filterwarnings("ignore:.*Windows-1252")
@settings(max_examples=500, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from(PIECES)).map(lambda p: "".join(p).encode()) | st.binary())
def test_no_bytes_crash_the_reader(data):
    with suppress(BadInput):
        assert parse_terms(decode(data, "f"), "f").terms
