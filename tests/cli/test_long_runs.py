"""A long run loses no finished work, and overwrites no input."""

import json
import os
import pickle
import signal
import subprocess
import sys
import time
from io import BytesIO
from pathlib import Path

import pytest
from click.testing import CliRunner

import nzero
from nzero.batch.journal import _Data
from nzero.cli import main
from nzero.plugin import problem

PLUGIN = """
import time
from pathlib import Path
from nzero.plugin import problem

@problem(degree=1, why="It is a line.")
def line(n, slope=1, wait=0):
    if n == 0:
        with Path("started").open("a") as log:
            print(slope, file=log)
        while wait and not Path("go").exists():
            time.sleep(0.02)
    return slope * n
"""
SPECS = "".join(
    f"--- {{problem: line, params: {{slope: {slope}, wait: {wait}}}}}\n"
    for slope, wait in [(1, 0), (2, 1), (3, 0)]
)
COMMAND = ["prove", "specs.yaml", "--plugin", "line.py"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("line.py").write_text(PLUGIN)
    Path("specs.yaml").write_text(SPECS)


def run(*words):
    return CliRunner().invoke(main, list(words), catch_exceptions=False)


def started():
    return Path("started").read_text().split() if Path("started").exists() else []


def spawn(*words, until):
    command = [sys.executable, "-m", "nzero", *COMMAND, *words]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    deadline = time.monotonic() + 60
    while not until():
        assert time.monotonic() < deadline and process.poll() is None
        time.sleep(0.02)
    return process


def test_after_a_kill_only_the_running_job_is_lost():
    journal = Path("run.jsonl")
    options = ["--journal", str(journal), "--certificates", "proofs"]
    process = spawn(
        *options, "-j", "2", until=lambda: journal.exists() and journal.read_text().count("\n") == 3
    )
    process.kill()
    process.communicate()
    assert len(list(Path("proofs").iterdir())) == 2
    Path("go").touch()
    Path("started").unlink()
    with journal.open("a") as file:
        file.write('{"key": "cut sh')
    done = run(*COMMAND, *options, "--json", "-o", "all.md")
    assert [x["formula"] for x in json.loads(done.stdout)] == ["n", "2*n", "3*n"]
    assert started() == ["2"] and "slope: 3" in Path("all.md").read_text()


def test_a_journal_knows_what_has_changed():
    Path("b.txt").write_text("1, 2, 4, 8, 16, 32, 64, 128")
    Path("specs.yaml").write_text("{problem: terms, params: {file: b.txt}}\n--- {problem: line}")

    def formulas():
        return [x["formula"] for x in json.loads(run(*COMMAND, "--journal", "j", "--json").stdout)]

    assert formulas() == formulas() == ["2**n", "n"] and started() == ["1"]
    Path("b.txt").write_text("1, 3, 9, 27, 81, 243, 729, 2187")
    assert formulas() == ["3**n", "n"] and started() == ["1"]
    Path("line.py").write_text(PLUGIN.replace("slope * n", "5 * n"))
    assert formulas() == ["3**n", "5*n"]


def test_a_journal_holds_data_alone():
    assert run(*COMMAND, "--journal", "specs.yaml").exit_code == 2
    assert Path("specs.yaml").read_text() == SPECS
    for callable_ in (print, nzero.Registry, nzero.prove):
        with pytest.raises(pickle.UnpicklingError):
            _Data(BytesIO(pickle.dumps(callable_))).load()
    result = nzero.prove(term="Sum(binomial(n, k)*x^k*sqrt(2), (k, 0, n))")
    assert _Data(BytesIO(pickle.dumps(result))).load().to_json() == result.to_json()


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_leaves_the_reports(name):
    process = spawn("-o", "all.json", until=lambda: "2" in started())
    process.send_signal(getattr(signal, name))
    process.communicate()
    assert process.returncode == 130
    assert [x["formula"] for x in json.loads(Path("all.json").read_text())] == ["n"]


def test_a_closed_stdout_leaves_the_reports():
    process = spawn("-o", "all.json", until=lambda: "2" in started())
    process.stdout.close()
    Path("go").touch()
    assert process.wait() == 130 and len(json.loads(Path("all.json").read_text())) == 2


def test_a_report_never_overwrites_a_term_file():
    Path("own").mkdir()
    Path("own/data.json").write_text(terms := "[1, 2, 4, 8, 16, 32, 64, 128]")
    Path("own/data.yaml").write_text("{problem: terms, params: {file: data.json}}")
    done = run("prove", "own", "-o", "own/data.json")
    assert done.exit_code == 2 and done.stderr.count("error") == 1 and "overwrite" in done.stderr
    assert Path("own/data.json").read_text() == terms and "2^n" in done.stdout


def test_no_control_character_reaches_the_terminal():
    state = "\x1b[2Ja"
    spec = {"problem": "walks", "params": {"edges": [[state, state]]}, "title": state}
    Path("specs.yaml").write_text(f"{json.dumps(spec)}\n--- {json.dumps({state: 1})}")
    for words in (
        ["prove", "specs.yaml"],
        ["prove", "specs.yaml", "--brief"],
        ["terms", "specs.yaml"],
    ):
        done = CliRunner().invoke(main, words, color=True)
        assert "[2J" in done.output and "\x1b[2J" not in done.output


def test_a_line_for_each_result_and_the_width(monkeypatch):
    Path("go").touch()
    lines = run(*COMMAND, "--brief", "-o", "all.md").stdout.splitlines()
    assert [line.split()[0] for line in lines[:3]] == ["proved"] * 3
    assert lines[3:] == ["3 proved", "All results are as expected.", "Reports: all.md"]
    monkeypatch.setenv("COLUMNS", "50")
    assert max(map(len, run("prove", "--term", "n^2").stdout.splitlines())) <= 50


def test_a_wrapper_is_refused_by_name():
    source = "import nzero\n@nzero.hookimpl(wrapper=True)\ndef nzero_problems(): yield"
    Path("line.py").write_text(source)
    assert "line.py is a wrapper" in run("list", "--plugin", "line.py").stderr


def test_a_worker_ends_with_its_parent_on_any_system():
    program = f"from nzero.batch.worker import outlive_no_one; outlive_no_one({os.getppid()})"
    assert subprocess.run([sys.executable, "-c", program], timeout=120).returncode == 1


def test_python_takes_a_timeout():
    registry, spec = nzero.Registry(["line.py"]), {"problem": "line", "params": {"wait": 1}}
    assert "time ran out" in nzero.prove(spec, registry=registry, timeout=0.2).reason
    assert str(nzero.prove(term="Sum(2k, (k, 1, n))", timeout=600).formula) == "n*(n + 1)"


def test_python_takes_a_function_with_a_list():
    @problem(order=lambda parts: max(parts), why="Take off the last part.")
    def compositions(parts: list[int] = (1,)):
        terms = [1]
        while True:
            yield terms[-1]
            terms.append(sum(terms[-part] for part in parts if part <= len(terms)))

    result = nzero.prove(compositions, parts=[1, 2], claim="fibonacci(n + 1)")
    assert result.status == "proved" and "parts = [1, 2]" in str(result)


BRUTE_FORCE = """
import time
from nzero.plugin import problem

@problem
def subsets(n, pause=0):
    if n >= 12:
        time.sleep(pause)
    return 2**n
"""


def test_a_stopped_search_gives_what_it_has():
    Path("line.py").write_text(BRUTE_FORCE)
    spec = {"problem": "subsets", "params": {"pause": 1000}}
    result = nzero.prove(spec, registry=nzero.Registry(["line.py"]), timeout=3)
    assert (result.status, str(result.formula)) == ("conjectured", "2**n")
    assert "terms were reached" in result.reason and "time ran out" in result.reason


def test_brute_force_ends_without_a_timeout(monkeypatch):
    monkeypatch.setattr("nzero.pipeline.slow.PATIENCE", 0.9)
    Path("line.py").write_text(BRUTE_FORCE)
    result = nzero.prove(
        problem="subsets", params={"pause": 1}, registry=nzero.Registry(["line.py"])
    )
    assert (result.status, str(result.formula), result.verdict.checked) == (
        "conjectured",
        "2**n",
        13,
    )
