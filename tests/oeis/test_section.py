"""Which lines of a formula section are conjectures, and which are facts."""

import pytest

from nzero_oeis.formulas import read_section

SIGNED = " - _A. Name_, May 01 2020"


def claims(*lines):
    return [(x.claim, x.part and str(x.part)) if x.part else x.claim for x in conjectures(lines)]


def conjectures(lines):
    return read_section(lines).conjectures


def facts(*lines):
    return [x.claim for x in read_section(lines).facts]


@pytest.mark.parametrize(
    "line",
    [
        "Conjecture: a(n) = 2^n." + SIGNED,
        "Empirical: a(n) = 2^n",
        "We conjecture that a(n) = 2^n (checked up to n=100).",
        "Conjectured closed form: a(n) = 2^n. [A. Name, May 01 2020]",
        "It appears that a(n) = 2^n.",
        "Conjecture 2: a(n) = 2^n." + SIGNED + " [Checked by _B. Name_, May 02 2020]",
        "G.f.: 1/(1-2*x). Conjecture: a(n) = 2^n.",
        "Conjectures from _A. Name_, May 01 2020: (Start) a(n) = 2^n. (End)",
    ],
)
def test_labels_and_signatures(line):
    assert claims(line) == ["a(n) = 2^n"]
    assert "a(n) = 2^n" not in facts(line)


def test_a_block_ends_at_its_end():
    lines = ["Conjectures from _A. Name_, May 01 2020: (Start)", "a(n) = n.", "G.f.: x/(1-x)^2."]
    lines += ["(End)", "From _B. Name_, May 02 2020: (Start)", "a(n) = 2*n - n."]
    lines += ["Conjecture: a(n) = a(n-1) + 1. (End)", "a(n) = 0 + n."]
    assert claims(*lines) == ["a(n) = n", "G.f.: x/(1-x)^2", "a(n) = a(n-1) + 1"]
    assert facts(*lines) == ["a(n) = 2*n - n", "a(n) = 0 + n"]


def test_the_words_of_a_heading_stay_with_its_lines():
    lines = ["Conjectures for n even: (Start)", "a(n) = n.", "(End)"]
    assert claims(*lines) == ["for n even: a(n) = n"]
    assert claims("Empirical for the diagonal:", "a(n) = n") == ["for the diagonal: a(n) = n"]
    assert not facts("If n is a square:", "a(n) = n.")


def test_wrapped_lines_are_joined():
    lines = ["Conjecture: a(n) = 3*a(n", "-1) +(12", "34*n+1)*a", "(n-2)." + SIGNED, "a(n) = n."]
    assert claims(*lines) == ["a(n) = 3*a(n-1) +(1234*n+1)*a(n-2)"]
    assert claims("Empirical: a(n) = n", "for n > 3") == ["a(n) = n for n > 3"]
    assert claims("Empirical: a(n) = n", "Empirical: a(n) = 1") == ["a(n) = n", "a(n) = 1"]


def test_the_columns_and_rows_of_a_table():
    lines = ["Empirical for column k:", "k=1: a(n) = n", "k=2: [order 30]", "Empirical for row n:"]
    lines += ["n=1: a(n) = 1 for n>2", "T(n,k) = T(k,n)."]
    assert claims(*lines) == [("a(n) = n", "column 1"), ("a(n) = 1 for n>2", "row 1")]


def test_a_line_with_no_formula_is_no_conjecture():
    assert not claims("Empirical recurrence of order 40 (see link above).")
