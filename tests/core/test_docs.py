"""The examples in the README and the docs run.

A ```yaml block with a `problem` must prove as it expects, and ```pycon blocks are doctests. A
block whose first line is `# NAME.py`, `# NAME.yaml` or `# NAME.seq` is saved as that file. A
```console block runs its `$ nzero` commands, and each line shown after one must be in its output.
"""

import doctest
import re
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

import nzero
from nzero.cli import main

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
pages = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def run_console(text):
    for command, shown in re.findall(r"^\$ nzero (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
        done = CliRunner().invoke(main, shlex.split(command), catch_exceptions=False)
        assert done.exit_code != 2, done.output
        output = " ".join(done.output.split())
        for line in shown.splitlines():
            assert line.strip() == "..." or " ".join(line.split()) in output, done.output


@pages
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "conjectures").symlink_to(ROOT / "conjectures")
    names = {}
    for kind, text in re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.M | re.S):
        if file := re.match(r"# (\S+\.(?:py|yaml|seq))\n", text):
            Path(file[1]).write_text(text)
        elif kind == "yaml" and re.search(r"^problem:", text, re.MULTILINE):
            assert all(result.as_expected for result in nzero.prove_all(text)), text
        elif kind == "console":
            run_console(text)
        elif kind == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
            assert runner.run(test, clear_globs=False).failed == 0
            names = test.globs


@pages
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    for target in re.findall(r"\]\((?!https?:|#)([^)#\s]+)", prose):
        assert (page.parent / target).exists(), target
