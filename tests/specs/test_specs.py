import json
from pathlib import Path

import jsonschema
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

import nzero
from nzero.errors import BadInput
from nzero.registry import default_registry
from nzero.spec.describe import json_schema, template
from nzero.spec.model import Spec

REGISTRY = default_registry()
VALIDATOR = jsonschema.Draft7Validator(json_schema(REGISTRY.problems, REGISTRY.ansatzes))
LIBRARY = sorted((Path(__file__).parents[2] / "conjectures").rglob("*.yaml"))
CUBES = "problem: formula\nparams:\n  term: n^3\n"


def jobs(text):
    return list(REGISTRY.loader.text(text, "s.yaml"))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (CUBES + "clam: n\n", 4, "did you mean 'claim'"),
        ("problem: formla\n", 1, "did you mean 'formula'"),
        ("problem: formula\nparams:\n  trem: n\n", 3, "did you mean 'term'"),
        ("title: x\nproblem: formula\n", 2, "'term' is missing"),
        ("title: x\n", 1, "'problem' is missing"),
        (CUBES + "ansatz: cfinite\n", 4, "did you mean 'c-finite'"),
        (CUBES + "expect: true\n", 4, "unknown status"),
        (CUBES + "from: 1.5\n", 4, "an integer"),
        (CUBES + "claim: n +\n", 4, "at the end"),
        (CUBES + "  term: n\n", 4, "repeated from line 3"),
        (CUBES + "for: {k: 3..1}\n", 4, "empty"),
        (CUBES + "for: {k: 1..10^9}\n", 4, "more than 100,000"),
        (CUBES + "for: {n: 1..3}\n", 4, "other than n"),
        (CUBES + "assume: {rank: 2}\n", 4, "unknown key"),
        (CUBES + "version: 2\n", 4, "up to version 1"),
        (CUBES + "title: !!python/object/apply:os.getcwd []\n", 4, "plain data"),
        (CUBES + "title: a: b\n", 4, "invalid YAML"),
        (CUBES + "claim: [n\nfrom: 1\nexpect: proved\n", 4, "invalid YAML"),
        (CUBES + "title: " + "[" * 5000 + "]" * 5000, 4, "nest"),
        (CUBES + "title: " + "[" * 60 + "]" * 60, 4, "nested more than 50"),
        ("problem: terms\nparams:\n  values:\n    - 1\n    - 1.2E+15\n", 5, "rounded"),
        ("problem: recurrence\nparams:\n  initial: {0:1}\n  equation: a(n) = n\n", 3, "space"),
        ("problem: terms\nparams:\n  values: [1, 64, 4,096]\n", 3, "4,096 is ambiguous"),
        ("problem: formula\nterm: n\n", 2, "under `params:`"),
        (CUBES + "for: {k: 1-3}\n", 4, "two dots"),
        (CUBES + "for: {k: 1, 2}\n", 4, "in brackets"),
        (CUBES + "for:\n  k: 1, 2\n", 5, "in brackets"),
        ("problem: terms\nparams:\n  values: |\n    0 1\n    1 2\n    3 4\n", 6, "2 is missing"),
        ("just words", 1, "a mapping"),
        ("# nothing\n", 1, "no spec"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_an_error_names_its_line_and_cause(text, line, cause):
    (error,) = jobs(text)
    assert str(error).startswith(f"s.yaml:{line}: ") and cause in str(error)


def test_an_error_in_the_work_names_its_line_too():
    with pytest.raises(BadInput, match=r"<spec>:4: the term at n = 5"):
        nzero.prove("problem: formula\nparams:\n  offset: 1\n  term: 1/(n - 5)\n")
    with pytest.raises(BadInput, match=r"<spec>:4: .*exp has no exact value"):
        nzero.prove(CUBES + "claim: exp(n)\n")


def test_one_bad_document_spoils_no_other():
    first, bad, last = jobs(f"{CUBES}---\nproblem: [\n---\n{CUBES}")
    assert isinstance(first, Spec) and last.node.where.line == 7
    assert bad.where.line == 5


def test_aliases_are_limited():
    levels = [f"a{i}: &a{i} [" + ", ".join([f"*a{i - 1}"] * 9) + "]" for i in range(1, 12)]
    (error,) = jobs("a0: &a0 x\n" + "\n".join(levels))
    assert "aliases" in str(error)


def test_for_names_reach_params_claims_and_titles():
    text = "title: '{p} of {f}, {other}'\nproblem: formula\nparams: {term: Sum(f^p, (k, 1, n))}\n"
    results = nzero.prove_all(text + "for: {m: 2, p: 1..m, f: [k, 2k]}\n")
    assert [r.title for r in results] == [
        f"{p} of {f}, {{other}}" for p in "12" for f in ("k", "2k")
    ]
    assert [str(r.first_terms[2]) for r in results] == ["3", "6", "5", "20"]


def test_a_job_loads_again_from_its_data():
    job = jobs("problem: formula\nparams: {term: n^p}\nfor: {p: 1..3}\n")[1]
    assert nzero.terms(job.data(), 4) == [0, 1, 4, 9]


@pytest.mark.parametrize(
    "values", ["[1, 1, 2, ...]", "{1, 1, 2}", "1, 1, 2", '["1", 1.0, 02]', '{"0": 1, 1: 1, 2: 2}']
)
def test_values_in_any_spelling(values):
    assert nzero.terms(f"problem: terms\nparams:\n  values: {values}\n") == [1, 1, 2]


@pytest.mark.parametrize(
    ("claim", "first"),
    [
        ("Empirical: a(n) = 2*a(n-1) for n>3.", 4),
        ("Conjecture: D-finite with recurrence a(n) - 2*a(n-1) = 0, for n >= 2.", 2),
        ("Empirical g.f.: 1/(1 - 2*x).", 0),
    ],
)
def test_claims_as_the_oeis_words_them(claim, first):
    result = nzero.prove(term="2^n", claim=claim)
    assert (result.status, result.valid_from) == ("proved", first)


def test_json_is_a_spec():
    text = '{"problem": "recurrence",\n\t"params": '
    text += '{"equation": "a(n)=2a(n-1)", "initial": {"1": "3"}}}'
    assert nzero.terms(text, 3) == [3, 6, 12]


@pytest.mark.parametrize("name", REGISTRY.problems)
def test_each_template_loads_and_fits_the_schema(name):
    text = template(REGISTRY.problems[name])
    assert [type(job) for job in jobs(text)] == [Spec]
    VALIDATOR.validate(yaml.safe_load(text))


@pytest.mark.parametrize("file", LIBRARY, ids=lambda file: file.name)
def test_the_library_fits_the_schema(file):
    for document in yaml.safe_load_all(file.read_text()):
        VALIDATOR.validate(document)


@pytest.mark.parametrize("text", [CUBES + "clam: n", CUBES + "  trem: n", "problem: formula"])
def test_the_schema_rejects_what_the_reader_does(text):
    assert not VALIDATOR.is_valid(yaml.safe_load(text))


SCALARS = st.sampled_from(["n", "k", "1..3", "0", "-1", "path(2)", "a(n) = 1", "", None, 3, 0.5])
WORDS = st.sampled_from(["k", "gf", "order", "0", "1"])
DATA = st.recursive(
    SCALARS, lambda x: st.lists(x, max_size=3) | st.dictionaries(WORDS, x), max_leaves=6
)


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.sampled_from(sorted(REGISTRY.problems)), st.data())
def test_no_value_crashes_the_reader(name, data):
    spec = yaml.safe_load(template(REGISTRY.problems[name]))
    place = data.draw(st.sampled_from([spec, spec["params"]]))
    keys = [*place, *(["for", "claim", "from", "assume", "ansatz"] if place is spec else [])]
    place[data.draw(st.sampled_from(keys))] = data.draw(DATA)
    for job in jobs(yaml.safe_dump(spec)):
        assert isinstance(job, Spec) or (job.where.line and " failed" not in job.cause)


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.integers(0, len(CUBES)), st.text("-:[]{}&*!|>'\"%#,? \t\nn1\u00e9\u2028", max_size=6))
def test_no_text_crashes_the_reader(at, noise):
    assert all(isinstance(job, Spec | BadInput) for job in jobs(CUBES[:at] + noise + CUBES[at:]))


def test_json_escapes_are_read_as_json_reads_them():
    title = "\N{MATHEMATICAL DOUBLE-STRUCK CAPITAL F} \\ud835\\udd3d"
    [job] = jobs(json.dumps({"title": title, "problem": "formula", "params": {"term": "n"}}))
    assert job.title == title


def test_a_range_may_be_typeset():
    [job] = jobs(CUBES + "claim: a(n) = n^3 for n \N{GREATER-THAN OR EQUAL TO} 2\n")
    assert job.start == 2
