import copy
import json
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

import nzero
from nzero.certificate import (
    InvalidCertificate,
    certificate_of,
    check_certificate,
    write_certificate,
)
from nzero.certificate.format import FIELDS, digest
from nzero.certificate.statements import decoded, encoded, kinds
from nzero.cli import main
from nzero.kernel import Formula
from nzero.notation import parse
from nzero.pipeline import generate
from nzero.plugin import Form
from nzero.registry import Registry, default_registry

STORED = sorted(Path(__file__).with_name("version-1").glob("*.json"))


def made(**spec):
    return certificate_of(nzero.prove(**spec))


def forged(certificate, path, value):
    """The certificate with one value replaced, and a digest to match."""
    changed = edited(certificate, path, value)
    return changed | {"digest": digest(changed)}


def edited(certificate, path, value):
    place = changed = copy.deepcopy(certificate)
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    return changed


def places(data, path=()):
    if isinstance(data, dict | list):
        for key, item in data.items() if isinstance(data, dict) else enumerate(data):
            yield (*path, key), item
            yield from places(item, (*path, key))


@pytest.fixture(scope="module")
def cubes():
    return made(term="Sum(k^3, (k, 1, n))", title="Cubes")


@pytest.fixture(scope="module")
def refuted():
    return made(term="Max(n, 3)", claim="n")


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_stored_certificates_stay_valid(path):
    """These files are never regenerated: every release must accept them."""
    assert check_certificate(path).status == json.loads(path.read_text())["status"]


@pytest.mark.parametrize("name", default_registry().problems)
def test_every_problem_can_be_certified(name):
    example = default_registry().problems[name].example.replace("\n", "\n  ")
    result = nzero.prove(f"problem: {name}\nparams:\n  {example}\n")
    certificate = certificate_of(result)
    assert (certificate is None) == (result.status not in ("proved", "refuted"))
    if certificate:
        checked = check_certificate(json.loads(json.dumps(certificate)))
        assert (checked.n0, checked.valid_from) == (result.n0, result.valid_from)
        assert certificate_of(checked) == certificate


@pytest.mark.parametrize(
    "term", ["x^n/(1 + y) + n", "sqrt(2)^n + 1", "10^5000 * 2^n", "gamma*n + E", "fibonacci(n)^2"]
)
def test_exact_values_survive(term):
    result = nzero.prove(term=term)
    checked = check_certificate(json.loads(json.dumps(certificate_of(result))))
    assert checked.verdict.statement == result.verdict.statement
    assert len(checked.forms) == len(result.forms)


@pytest.mark.parametrize("source", ["x^(-2)*y", "3/(4*x)*y/(x + 1)^2", "-x^(-1/2) - (1/x)^n"])
def test_a_formula_keeps_its_shape(source):
    """A route may recognise a formula by its tree."""
    form = Form(Formula(parse(source)), 1)
    assert decoded(encoded(form)) == form


def test_nothing_is_fitted(cubes):
    registry = Registry()
    registry.ansatzes = {}
    assert check_certificate(cubes, registry).status == "proved"


def test_only_the_labels_may_change(cubes, refuted):
    for certificate in (cubes, refuted):
        assert check_certificate(certificate | {"title": "T", "source": "S"}).title == "T"
        assert check_certificate(dict(sorted(certificate.items())))
        for path, value in places(certificate):
            other = value + type(value)(1) if isinstance(value, int | str) else 0
            if path[0] not in ("title", "source"):
                with pytest.raises(InvalidCertificate):
                    check_certificate(edited(certificate, path, other))
        for key in FIELDS.keys() - {"title", "source"}:
            with pytest.raises(InvalidCertificate):
                check_certificate({k: x for k, x in certificate.items() if k != key})
        with pytest.raises(InvalidCertificate, match="unknown field"):
            check_certificate(forged(certificate, ["note"], "peer reviewed"))


def statement(kind, start, **fields):
    return {"kind": kind, "from": start, "fields": fields}


AGREES_AT_FIRST = statement("Formula", 0, expr="n^2*(n + 1)^2/4 + binomial(n, 60)")
CUBES_GF = {"numerator": ["1", "4", "1"], "denominator": ["1", "-5", "10", "-10", "5", "-1"]}


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        (["statements", 0], AGREES_AT_FIRST, "says proved, but is refuted"),
        (["statements", 1], AGREES_AT_FIRST, "further statements"),
        (["statements", 0], statement("RationalGF", 0, **CUBES_GF, lowest=1, offset=3), "start"),
        (["statements", 0], statement("Formula", 0, expr="a(n)"), "unknown function"),
        (["statements", 0, "from"], -1, "reads a term before"),
        (["statements"], [], "neither a claim nor a statement"),
        (["spec", "params", "term"], "Sum(k^3, (k, 1, n)) + floor(n/500)", "but is refuted"),
        (["spec", "claim"], "n^2", "but is refuted"),
        (["spec", "claim"], "n^2*(n + 1)^2/4", "statements are not"),
        (["spec", "for"], {"j": "1..2"}, "more than one job"),
        (["spec", "problem"], "os.system", "unknown problem"),
        (["n0"], 4, "the proof has N0 = 5"),
        (["n0"], None, "the proof has N0 = 5"),
        (["answer", "valid_from"], -1, "valid_from"),
        (["answer", "valid_from"], False, "valid_from"),
        (["answer", "optimum"], "1", "optimum"),
        (["status"], "refuted", "says refuted, but is proved"),
        (["status"], "conjectured", "neither proved nor refuted"),
        (["version"], 2, "version 1 only"),
    ],
)
def test_a_new_digest_does_not_make_a_forgery_true(cubes, path, value, reason):
    with pytest.raises(InvalidCertificate, match=reason):
        check_certificate(forged(cubes, path, value))


@pytest.mark.parametrize(("key", "value"), [("n", 1), ("actual", "4"), ("claimed", "3")])
def test_a_counterexample_is_checked(refuted, key, value):
    with pytest.raises(InvalidCertificate, match="counterexample"):
        check_certificate(forged(refuted, ["answer", "counterexample", key], value))


def test_an_assumption_proves_nothing(cubes):
    terms = {"values": [str((n * (n + 1) // 2) ** 2) for n in range(30)]}
    spec = {"problem": "terms", "params": terms, "assume": {"degree": "4"}}
    assert made(**spec) is None
    with pytest.raises(InvalidCertificate, match="but is conjectured"):
        check_certificate(forged(cubes, ["spec"], spec))
    with pytest.raises(InvalidCertificate, match="but is conditional"):
        check_certificate(forged(cubes, ["spec"], spec | {"claim": "(n*(n + 1)/2)^2"}))


def test_a_later_release_may_need_fewer_terms_and_spell_values_otherwise(cubes, refuted):
    assert check_certificate(forged(cubes, ["n0"], 9)).n0 == 5
    assert check_certificate(forged(refuted, ["answer", "counterexample", "actual"], "6/2"))


def test_a_question_may_confirm_another_answer(monkeypatch):
    (path,) = (path for path in STORED if path.name.startswith("queens"))
    other = forged(json.loads(path.read_text()), ["answer", "at", "a"], "1/2")
    with pytest.raises(InvalidCertificate, match="its 'at'"):
        check_certificate(other)
    (spec,) = nzero.load(other["spec"])
    question = type(generate(spec, default_registry()))
    monkeypatch.setattr(question, "confirms", lambda self, key, stored, spec: key == "at")
    assert check_certificate(other).status == "proved"
    with pytest.raises(InvalidCertificate, match="its 'optimum'"):
        check_certificate(forged(other, ["answer", "optimum"], "1/2"))


def test_malformed_fields_are_rejected_without_a_crash(cubes):
    for path, _ in places({key: cubes[key] for key in ("spec", "statements", "files")}):
        for junk in (None, 1.5, [[]], {"x": {}}, "__import__('os')"):
            with pytest.raises(InvalidCertificate):
                check_certificate(forged(cubes, path, junk))


@pytest.mark.parametrize("kind", ["this", "this.s", "nzero.kernel.theorem.Theorem", "Theorem"])
def test_a_name_is_never_imported(cubes, kind):
    with pytest.raises(InvalidCertificate, match="the kernel has no statement"):
        check_certificate(forged(cubes, ["statements", 0, "kind"], kind))
    assert "this" not in sys.modules
    assert all(cls.__module__.startswith("nzero") for cls in kinds().values())


@pytest.mark.parametrize(
    "spelling", ["params: {{file: {0}}}", "params: {{file: f}}\nfor: {{f: {0}}}"]
)
def test_a_file_of_terms_travels_inside(tmp_path, spelling):
    (terms := tmp_path / "b.txt").write_text("1 1\n2 2\n3 4\n4 8\n5 16\n6 31\n")
    certificate = certificate_of(
        nzero.prove(f"problem: terms\nclaim: 2^(n - 1)\n{spelling.format(terms)}")
    )
    assert str(tmp_path)[:20] not in json.dumps(certificate)
    pointing = forged(forged(certificate, ["files"], {}), ["spec", "params", "file"], str(terms))
    with pytest.raises(InvalidCertificate, match="exactly the files that it holds"):
        check_certificate(pointing)
    terms.unlink()
    assert check_certificate(certificate).counterexample["n"] == 6


def test_files_are_deterministic_distinct_and_inside_the_folder(tmp_path):
    spec = {"problem": "formula", "params": {"term": "k^n"}, "for": {"k": "2..4"}, "title": "../A"}
    for folder in ("one", "two"):
        paths = [write_certificate(r, tmp_path / folder) for r in nzero.prove_all(spec)]
        assert sorted(paths) == sorted((tmp_path / folder).iterdir())
    assert len(set(paths)) == 3
    assert all(path.read_bytes() == (tmp_path / "one" / path.name).read_bytes() for path in paths)


def check(*arguments):
    return CliRunner().invoke(main, ["check", *map(str, arguments)], catch_exceptions=False)


def test_the_command(cubes, tmp_path):
    (tmp_path / "good.json").write_text(json.dumps(cubes))
    run = check(tmp_path, "--show")
    assert run.exit_code == 0 and "n^2*(n + 1)^2/4" in run.stdout
    (tmp_path / "bad.json").write_text(json.dumps(cubes | {"n0": 6}))
    run = check(tmp_path)
    assert run.exit_code == 1 and "1 invalid, 1 valid" in run.stdout
    records = json.loads(check(tmp_path, "--json").stdout)
    assert [record["valid"] for record in records] == [False, True]
    assert check(tmp_path / "absent.json", tmp_path / "good.json").exit_code == 2


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"[]",
        b"\xff\x00",
        b"[" * 100_000,
        b'{"format": 1, "format": 2}',
        b'{"digest": ' + b"9" * 5000 + b"}",
    ],
    ids=lambda content: repr(content[:12]),
)
def test_what_is_no_certificate_is_bad_input(tmp_path, content):
    (path := tmp_path / "c.json").write_bytes(content)
    run = check(path)
    assert run.exit_code == 2 and str(path) in run.stderr
