"""However a run ends, it gives what it has, and leaves its inputs as they were."""

import json
import os
import signal
import sys
import time
from fractions import Fraction
from pathlib import Path

import pytest

import nzero
from nzero.cli import console
from nzero.cli.stopping import stoppable
from nzero.plugin import problem

PLUGIN = """
import os, signal, time
from nzero.plugin import problem

@problem
def squares(n, worker=False):
    if n == 9:
        os.kill(os.getppid() if worker else os.getpid(), signal.SIGTERM)
        time.sleep(60)
    return n * n

@problem(degree=30, why="It is a square.")
def bounded(n):
    return squares(n)
"""
TERMS = "[0, 1, 4, 9, 16, 25, 36]"
QUICK = "{problem: formula, params: {term: n}}"


@pytest.mark.parametrize(
    ("spec", "workers"),
    [("squares", "1"), ("bounded", "1"), ("squares\nparams: {worker: true}", "2")],
)
def test_a_signal_gives_the_conjecture_so_far_and_no_journal_keeps_it(run, write, spec, workers):
    files = write("s.yaml", f"problem: {spec}"), "--plugin", write("slow.py", PLUGIN)
    done = run("prove", *files, "-j", workers, "--json", "--journal", "run.jsonl", "-o", "r.md")
    (result,) = json.loads(done.stdout)
    assert (done.exit_code, result["status"], result["formula"]) == (130, "conjectured", "n**2")
    assert "interrupted" in result["reason"] and "Conjecture" in Path("r.md").read_text()
    assert Path("run.jsonl").read_text().count("\n") == 1


def test_a_signal_that_comes_twice_stops_the_run_once():
    stops = 0
    with stoppable():
        for _ in range(2):
            try:
                signal.raise_signal(signal.SIGTERM)
            except KeyboardInterrupt:
                stops += 1
    assert stops == 1


def test_the_bar_outlives_its_terminal(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(console, "_QUIET_SECONDS", 0)
    window, terminal = os.openpty()
    with open(terminal, "w") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", stream)
        patch.setattr(stream, "isatty", lambda: True)  # as for a frame that is on its way
        with console.progress_bar("a\x1b]0;b"):
            nzero.progress.report("Counting")
            shown = b""
            while b"Counting" not in shown:
                shown += os.read(window, 4096)
            os.close(window)
        assert b"a ]0;b: Counting" in shown
        assert os.path.samestat(os.fstat(terminal), os.stat(os.devnull))


def test_a_command_needs_no_stdout(write, monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    with pytest.raises(SystemExit) as end:
        nzero.cli.main(["prove", "--term", "n", "-o", "r.md"])
    sys.stdout.close()
    assert end.value.code == 0 and "Theorem" in Path("r.md").read_text()


@pytest.mark.parametrize(
    ("before", "extra", "outputs"),
    [
        (QUICK, "", ["new/../data.json"]),
        (QUICK, "", ["data.json", "data.json"]),
        (QUICK, "clam: n", ["data.json"]),
        ("problem: squares", "", ["data.json"]),
    ],
)
def test_no_report_replaces_a_term_file(run, write, before, extra, outputs):
    write("data.json", TERMS)
    write("s.yaml", f"{before}\n---\nproblem: terms\nparams: {{file: data.json}}\n{extra}")
    done = run(
        "prove", "s.yaml", "--plugin", write("slow.py", PLUGIN), *(f"-o{x}" for x in outputs)
    )
    assert "data.json: " in done.stderr and Path("data.json").read_text() == TERMS


def test_a_report_replaces_an_earlier_one_despite_a_bad_spec(run, write):
    run("prove", "--term", "n^2", "-o", "r.json")
    run("prove", write("s.yaml", f"{QUICK}\n---\nproblem: none"), "-o", "r.json")
    assert [x["formula"] for x in json.loads(Path("r.json").read_text())] == ["n"]


def formulas(done):
    return [x["formula"] for x in json.loads(done.stdout)]


def test_a_journal_knows_the_modules_that_a_plugin_imports(run, write, monkeypatch, tmp_path):
    monkeypatch.syspath_prepend(tmp_path)
    lines = "from nzero.plugin import problem", "@problem", "def line(n):", "    import my_slope"
    write("line.py", "\n".join([*lines, "    return my_slope.SLOPE * n"]))
    command = "prove", write("s.yaml", "problem: line"), "--plugin", "line.py", "--json"
    for slope in (2, 30):
        write("my_slope.py", f"SLOPE = {slope}")
        assert formulas(run(*command, "--journal", "run.jsonl")) == [f"{slope}*n"]
        del sys.modules["my_slope"]


def test_a_journal_passes_over_a_job_whose_file_changed_as_it_ran(run, write, monkeypatch):
    write("data.json", TERMS)
    write("run.jsonl", '{"format": "nz')  # a kill can cut the first line short too
    spec = write("s.yaml", "{problem: terms, params: {file: data.json}}")
    command, usual = ("prove", spec, "--json", "--journal", "run.jsonl"), nzero.pipeline.run
    with monkeypatch.context() as patch:
        edit = "data.json", "[0, 1, 2, 3, 4, 5, 6]"
        patch.setattr(nzero.pipeline, "run", lambda *job: (usual(*job), write(*edit))[0])
        assert formulas(run(*command)) == ["n**2"]
    assert formulas(run(*command)) == ["n"]


def test_a_function_takes_a_timeout():
    @problem
    def cubes(n):
        time.sleep(60 * (n == 9))
        return n**3

    nzero.guess([0, 1, 8, 27])  # so that no import takes the time
    result = nzero.prove(cubes, timeout=1)
    assert (result.status, str(result.formula)) == ("conjectured", "n**3")
    assert "time ran out" in result.reason
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)


@pytest.mark.parametrize(
    ("head", "given", "wanted"),
    [
        ("x", [1, [2]], [1, [2]]),
        ("x=['1']", ["011"], ["011"]),
        ("x=[(1, 0)]", [[2, 3]], [(2, 3)]),
        ("x: str | None = None", "011", "011"),
        ("x: 'set[int]'", {2, 1}, {1, 2}),
        ("x: list[tuple[str, int]] | None = None", [("01", 1)], [("01", 1)]),
        ("x: tuple[Fraction, ...]", ["1/2"], (nzero.algebra.scalar(Fraction(1, 2)),)),
    ],
)
def test_a_function_gets_the_kind_of_list_that_it_asks_for(head, given, wanted):
    notebook = {"problem": problem, "Fraction": Fraction, "wanted": wanted, "__name__": "cell"}
    body = "same = x == wanted; isinstance(x, list) and x.clear(); return int(same)"
    exec(f"@problem(effort=8)\ndef is_wanted(n, {head}): {body}", notebook)
    assert nzero.prove(notebook["is_wanted"], x=given).formula == 1
