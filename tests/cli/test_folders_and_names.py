"""A folder's term files are no specs, and a state's name is no formula."""

from pathlib import Path

import pytest

SQUARES = "[0, 1, 4, 9, 16, 25]"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_folder_is_sorted_in_any_encoding(run, write, encoding):
    files = {
        "data.json": SQUARES,
        "list.yaml": "- 1\n- 2\n- 3\n",
        "s.yaml": "{problem: terms, params: {file: data.json}}",
        "a.json": '{"problem": "formula", "params": {"term": "n"}}',
    }
    for name, text in files.items():
        Path(write(f"specs/{name}", "")).write_text(text, encoding)
    done = run("prove", "specs")
    assert done.stdout.endswith("1 proved, 1 conjectured\n") and not done.stderr


def test_the_names_of_states_stay_text_in_a_report(run, write):
    spec = "{problem: walks, params: {edges: [[a-b, 1e3], [1e3, pi], [pi, a-b]]}}"
    run("prove", write("s.yaml", spec), "-o", "r.md")
    assert "a-b -&gt; 1e3, 1e3 -&gt; pi" in Path("r.md").read_text()
