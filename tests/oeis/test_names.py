"""Definitions by a formula: each phrase's example, and what must not be read."""

import pytest

import nzero
from nzero.algebra import scalar
from nzero.registry import default_registry
from nzero_oeis.entry import Terms
from nzero_oeis.names import Unread, phrases
from nzero_oeis.reading import fitting, read_fact, read_name

PHRASES = [*phrases("spelling"), *phrases("frame")]


def terms(values, offset=0):
    return Terms(tuple(map(scalar, values)), offset)


def read(name, values, offset=0):
    return read_name(name, terms(values, offset), default_registry())


@pytest.mark.parametrize("phrase", PHRASES, ids=lambda phrase: phrase.example)
def test_each_example_needs_its_phrase_and_gives_its_terms(phrase, monkeypatch):
    spec = read(phrase.example, phrase.terms, phrase.offset).spec
    assert nzero.terms(spec, len(phrase.terms)) == list(phrase.terms)
    others = {kind: [x for x in phrases(kind) if x is not phrase] for kind in ("spelling", "frame")}
    monkeypatch.setattr("nzero_oeis.names.phrases", others.get)
    with pytest.raises(Unread):
        read(phrase.example, phrase.terms, phrase.offset)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("Decimal expansion of 1/(1-x).", "Decimal expansion"),
        ("Number of happy graphs: a(n) = 1.", "happy"),
        ("Lucky numbers of the form 1: a(n) = 1.", "Lucky"),
        ("Numbers n such that n is good: a(n) = 1.", "Numbers"),
        ("a(n) = 1 (conjectured).", "conjectured"),
        ("a(n) = 1, unless n is a large prime.", "unless"),
        ("Expansion of 1/(1-x) + c*x^50.", "c"),
        ("G.f. satisfies A(x) = 1/(1-x) + c*x^50*A'(x).", "c"),
        ("a(n) = 1 + b*floor(n/100).", "b"),
        ("Expansion of 1/(1-x) + x^9*c(x), where c(x) is the g.f. of A000108.", "A000108"),
        ("Expansion of 1/(1-x) in base 10.", "base"),
    ],
)
def test_no_word_is_passed_over(name, words):
    with pytest.raises(Unread, match="not understood") as raised:
        read(name, [1] * 8)
    assert words in raised.value.words


def test_a_sequence_may_have_its_own_letter():
    name = "Some numbers: F(n) = 3*F(n-1) + F(n-2), with F(0) = 0 and F(1) = 1."
    assert read(name, [0, 1, 3, 10, 33]).spec["problem"] == "recurrence"


def test_every_term_must_be_given():
    with pytest.raises(Unread, match=r"a\(7\) = 49, but the entry has 50"):
        read("a(n) = n^2.", [0, 1, 4, 9, 16, 25, 36, 50])
    with pytest.raises(Unread, match="at least 5"):
        read("a(n) = n^2.", [0, 1, 4, 9])


def test_a_name_takes_no_first_terms_from_the_data_but_a_fact_does():
    line, values = "a(n) = a(n-1) + 2*a(n-2)", [1, 3, 5, 11, 21, 43, 85]
    with pytest.raises(Unread, match="initial"):
        read(line, values)
    assert read_fact(line, terms(values), default_registry()).sequence.term(7) == 171
    with pytest.raises(Unread, match="too few"):
        read_fact(line, terms(values[:6]), default_registry())
    assert read(f"{line}, with initial terms 1, 3.", values).sequence.term(7) == 171
    with pytest.raises(Unread, match="initial"):
        read("G.f. satisfies A'(x) = A(x)^2.", [1] * 8)


def test_the_terms_choose_among_the_roots_of_an_equation():
    name = "G.f. A(x) satisfies A(x)^2 = 1 + 4*x."
    for sign in (1, -1):
        spec = read(name, [sign * x for x in (1, 2, -2, 4, -10)]).spec
        assert nzero.terms(spec, 6)[-1] == sign * 28


@pytest.mark.filterwarnings("ignore:the series has terms before")
def test_a_series_may_be_written_for_another_offset():
    reading = read("Expansion of 1/(1-3*x).", [1, 3, 9, 27, 81], offset=2)
    assert (reading.sequence.offset, reading.sequence.term(7)) == (2, 243)


def test_readings_that_differ_later_prove_nothing():
    specs = [{"problem": "formula", "params": {"term": x}} for x in ("n", "n + floor(n/30)")]
    with pytest.raises(Unread, match=r"differ later: a\(30\) is 30 or 31"):
        fitting(specs, terms(range(8)), default_registry())
    with pytest.raises(Unread, match="differ later"):
        read("G.f.: 1/(1-x) = (1-x^20)/(1-x).", [1] * 8)
