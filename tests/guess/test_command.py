"""`nzero guess`."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from nzero.cli import main


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*words, stdin=None):
    return CliRunner().invoke(main, ["guess", *words], input=stdin, catch_exceptions=False)


@pytest.mark.parametrize(
    ("words", "following"),
    [
        ("1 1 2 3 5 8 13 21", "34, 55, 89, 144, 233"),
        ("-1 2 -4 8 -16", "32, -64, 128, -256, 512"),
        ("1/2 -1/4 1/8 -1/16 1/32", "-1/64, 1/128, -1/256, 1/512, -1/1024"),
        ("-1,-2,-3,-4,-5", "-6, -7, -8, -9, -10"),
        ("1, 4, 9, 16, 25, 36, ...", "49, 64, 81, 100, 121"),
        ("-- 010 020 030 040 050", "60, 70, 80, 90, 100"),
    ],
)
def test_terms_as_arguments(words, following):
    done = run(*words.split())
    assert done.exit_code == 0
    assert f"Next terms: {following}" in done.stdout and "to spare" in done.stdout


def test_offset_and_ansatz():
    (found,) = json.loads(run("1", "0", "1", "4", "9", "16", "--offset", "-1", "--json").stdout)
    assert (found["formula"], found["valid_from"], found["next"][0]) == ("n**2", -1, "25")
    done = run("1,2,4,8,16,32", "--ansatz", "polynomial")
    assert done.exit_code == 1 and "nothing found" in done.stdout


@pytest.mark.parametrize("words", [["-"], []])
def test_stdin(words):
    done = run(*words, "--json", stdin="# squares\r\n1\t1\r\n2\t4\r\n3 9\n4 16\n5 25\n6 36\n")
    assert json.loads(done.stdout)[0]["formula"] == "n**2"


def test_each_file_has_its_object_in_order_and_a_bad_one_stops_nothing():
    Path("gap.txt").write_text("0 1\n1 2\n3 8\n")
    Path("few.txt").write_text("2 3 5")
    Path("2.txt").write_text("1 2 4 8 16 32")
    done = run("gap.txt", "missing.txt", "few.txt", "2.txt", "--json")
    found = json.loads(done.stdout)
    assert [x["title"] for x in found] == ["gap.txt", "missing.txt", "few.txt", "2.txt"]
    assert [x["status"] for x in found] == ["unknown"] * 3 + ["conjectured"]
    assert ["error" in x for x in found] == [True, True, False, False]
    assert done.exit_code == 2 and "gap.txt:3" in done.stderr and "missing.txt" in done.stderr
    assert run("few.txt", "2.txt").exit_code == 1


def test_a_file_named_like_a_term():
    Path("1").write_text("3 3 3 3 3")
    assert "Next terms: 3," in run("1").stdout
    assert "Next terms: 6," in run(*"12345").stdout


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("1 2 three 4", "'three' is not a number"),
        ("1 2 1/0", "divides by zero"),
        ("1 2 3 --jsno", "--json"),
        ("1 2 3 --ansatz cfinite", "did you mean 'c-finite'"),
        ("1 2 3 --offset x", "--offset"),
        ("-", "no terms"),
        (".", "cannot read"),
    ],
)
def test_bad_input(words, message):
    done = run(*words.split(), stdin="")
    assert done.exit_code == 2 and message in done.stderr


def test_terms_of_more_than_4300_digits():
    done = run(*("1" + "0" * 2000 * n for n in range(6)), "--json")
    assert json.loads(done.stdout)[0]["next"][0] == "1" + "0" * 12000


def test_a_guess_does_not_import_sympy():
    program = (
        "import sys; from nzero.cli import main;"
        "main(['guess', '1,1,2,5,14,42,132,429'], standalone_mode=False)"
    )
    done = subprocess.run([sys.executable, "-X", "importtime", "-c", program], capture_output=True)
    assert b"binomial" in done.stdout and b"flint" in done.stderr and b"sympy" not in done.stderr
