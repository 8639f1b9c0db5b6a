import json
import subprocess
import sys
from pathlib import Path

import pytest
import sympy

CUBES = "title: Cubes\nproblem: formula\nparams:\n  term: Sum(k^3, (k, 1, n))\n"


def test_a_theorem_and_its_proof(run, write):
    done = run("prove", write("s.yaml", CUBES))
    assert done.exit_code == 0 and not done.stderr
    assert "Theorem [proved, N0 = 5]: Cubes" in done.stdout
    assert "a(n) = n^2*(n + 1)^2/4   for n >= 0" in done.stdout


def test_json_fields(run):
    (result,) = json.loads(run("prove", "--term", "2^n", "--json").stdout)
    assert sympy.sympify(result["gf"]) == sympy.sympify("1/(1 - 2*t)")
    assert result["recurrence"] == {"coefficients": ["1", "-2"], "from": 1}
    assert (result["formula"], result["valid_from"], result["n0"]) == ("2**n", 0, 2)
    (result,) = json.loads(run("prove", "--term", "n^2", "--claim", "n", "--json").stdout)
    assert result["counterexample"] == {"n": 2, "actual": "4", "claimed": "2"}


@pytest.mark.parametrize(
    ("extra", "code"), [("claim: n", 1), ("claim: n\nexpect: refuted", 0), ("claim: n +", 2)]
)
def test_exit_codes(run, write, extra, code):
    assert run("prove", write("s.yaml", CUBES + extra)).exit_code == code


def test_a_bad_spec_stops_no_other(run, write):
    write("specs/a.yaml", "problem: formla\n")
    write("specs/b.yaml", CUBES)
    done = run("prove", "specs", "missing.yaml", "--json", "-o", "out/report.md")
    assert done.exit_code == 2
    assert [result["status"] for result in json.loads(done.stdout)] == ["proved"]
    assert "a.yaml:1: unknown problem 'formla'; did you mean 'formula'?" in done.stderr
    assert "missing.yaml: cannot read it" in done.stderr
    assert "Cubes" in Path("out/report.md").read_text()


def test_a_report_never_overwrites_a_spec(run, write):
    assert run("prove", write("s.json", CUBES), "-o", "s.json").exit_code == 2
    assert Path("s.json").read_text() == CUBES


def test_long_formulas_are_cut_short_but_not_in_json(run):
    assert "more characters" in run("prove", "--term", "Sum(k^90, (k, 1, n))").stdout
    assert "characters" not in run("prove", "--term", "Sum(k^90, (k, 1, n))", "--json").stdout


def test_terms_prints_a_b_file(run, write):
    assert run("terms", write("s.yaml", CUBES), "-n", "4").stdout == "0 0\n1 1\n2 9\n3 36\n"


def test_list_shows_parameters_and_examples(run):
    shown = run("list").stdout
    assert all(word in shown for word in ("c-finite", "equation", "Example:", ".html"))
    assert "did you mean 'series'" in run("list", "seris").stderr


def test_a_new_spec_runs_and_overwrites_nothing(run):
    assert run("new", "spec", "recurrence", "r.yaml").exit_code == 0
    assert Path("r.yaml").read_text() == run("new", "spec", "recurrence").stdout
    assert run("prove", "r.yaml").exit_code == 0
    assert run("new", "spec", "series", "r.yaml").exit_code == 2
    assert "recurrence" in Path("r.yaml").read_text()


def test_a_new_plugin_passes_its_own_tests(run):
    assert run("new", "plugin", "strips").exit_code == 0
    done = subprocess.run([sys.executable, "-m", "pytest", "-q"], cwd="strips", capture_output=True)
    assert b"3 passed" in done.stdout
    plugin = "strips/nzero_strips/__init__.py"
    assert run("prove", "strips/example.yaml", "--plugin", plugin).exit_code == 0
    assert run("new", "plugin", "strips").exit_code == 2


def test_proving_does_not_import_sympy():
    program = (
        "import sys, nzero; print(nzero.prove(term='n*2^n')); assert 'sympy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True, capture_output=True)


def test_a_folder_can_be_proved_again_with_its_outputs_inside(run, write):
    write("d/s.json", '{"problem": "formula", "params": {"term": "n"}}')
    first, second = (run("prove", "d", "-o", "d/r.json", "--certificates", "d/c") for _ in "12")
    assert (second.exit_code, second.output) == (0, first.output)
    assert "nzero check" in run("prove", str(next(Path("d/c").iterdir()))).stderr


def test_check_gives_an_object_for_a_file_that_it_cannot_read(run):
    [record] = json.loads(run("check", "missing.json", "--json").stdout)
    assert (record["file"], record["valid"]) == ("missing.json", False)


def test_a_generating_function_can_be_claimed_on_the_command_line(run):
    assert run("prove", "--term", "n", "--claim", "{gf: t/(1-t)^2}").exit_code == 0
    assert run("prove", "--term", "n", "--claim", "{gf: 1/(1-t)^2}").exit_code == 1


def test_an_error_names_the_values_of_for(run, write):
    spec = write("s.yaml", "problem: formula\nparams: {term: 1/(n-k)}\nfor: {k: [-1, 2]}\n")
    assert "division by zero (for k = 2)" in run("prove", spec).stderr


def test_control_characters_stay_out_of_html(run, write):
    spec = write("s.yaml", 'title: "a\\eb"\nproblem: formula\nparams: {term: n}\n')
    run("prove", spec, "-o", "r.html")
    assert "a b" in (page := Path("r.html").read_text()) and "\x1b" not in page


def test_a_long_number_is_cut_in_the_middle(run):
    assert "123000" in run("prove", "--term", "123*10^5000").stdout.split("Sum(")[0]
