"""Coq itself accepts one theorem of each kind, and rejects false ones."""

import shutil
import subprocess
from pathlib import Path

import pytest

import nzero
from nzero.api import default_registry
from nzero.kernel import Formula
from nzero.notation import parse
from nzero.pipeline.emit import Emitter
from nzero.plugin import Form
from nzero_coq.document import document
from nzero_coq.results import exported

pytestmark = pytest.mark.skipif(not shutil.which("coqc"), reason="coqc is not on PATH")


def export(result, number):
    return exported(result, Emitter([], default_registry()).subject, number)


def coqc(path):
    command = ["coqc", "-q", "-noglob", path.name]
    return subprocess.run(command, cwd=path.parent, capture_output=True, text=True, timeout=600)


@pytest.fixture(scope="module")
def results():
    return {each.title: each for each in nzero.prove_all(Path(__file__).with_name("kinds.yaml"))}


@pytest.fixture(scope="module")
def compiled(results, tmp_path_factory):
    exports = [export(result, i) for i, result in enumerate(results.values(), 1)]
    path = tmp_path_factory.mktemp("coq") / "proof.v"
    path.write_text(document(exports))
    return path, exports, coqc(path)


# One test, so that the library is compiled once however the tests are shared out.
def test_true_theorems_are_accepted_and_false_ones_rejected(results, compiled):
    path, exports, done = compiled
    assert done.returncode == 0, done.stderr
    assert [each.left_out for each in exports] == [()] * 6
    theorems = sum(len(each.theorems) for each in exports)
    assert done.stdout.splitlines() == ["Closed under the global context"] * theorems

    def rejection(statement, proof):
        (false := path.with_name("false.v")).write_text(
            f"Require Import proof.\n{statement}\n{proof}\n"
        )
        done = coqc(false)
        assert done.returncode != 0 and "Closed" not in done.stdout
        return " ".join(done.stderr.split())

    # The right theorem about the wrong arrays.
    arrays = export(results["arrays"], 7)
    other = arrays.statement.replace("exceptions := 1", "exceptions := 0")
    assert other != arrays.statement
    assert '"true = true" while it is expected' in rejection(other, arrays.proof)

    # A formula that is right for all the terms that the file lists, and wrong from n = 12 on.
    walks = results["walks"]
    form = Form(Formula(parse("2^n + (-1)^n + binomial(n, 12)")), 0)
    false = export(_Claiming(walks, form), 7)
    assert '"true = true" while it is expected' in rejection(false.statement, false.proof)


class _Claiming:
    """A result with another statement in place of its own."""

    def __init__(self, result, form):
        self.result, self.forms = result, (form,)

    def __getattr__(self, name):
        return getattr(self.result, name)
