"""The Python API, beyond what the examples in the docs show."""

import pytest

import nzero


def test_a_result_is_typeset_in_jupyter():
    result = nzero.prove(term="Sum(k, (k, 1, n))", title="<b>Triangles</b>")
    page = result._repr_html_()
    assert "<mfrac>" in page and "&lt;b&gt;Triangles" in page
    assert r"\frac" in result._repr_latex_()


def test_a_guess_predicts_exact_terms():
    assert list(map(str, nzero.guess("1, 1/2, 1/4, 1/8, 1/16, 1/32").next[:2])) == ["1/64", "1/128"]


def test_several_results_need_prove_all():
    spec = {"problem": "formula", "params": {"term": "n^p"}, "for": {"p": "1..2"}}
    assert [result.n0 for result in nzero.prove_all(spec)] == [2, 3]
    with pytest.raises(nzero.BadInput, match="prove_all"):
        nzero.prove(spec)


def test_a_report_is_written(tmp_path):
    nzero.write_report(nzero.prove(term="n", title="Counting"), tmp_path / "r.md")
    assert "Counting" in (tmp_path / "r.md").read_text()
