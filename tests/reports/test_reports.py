import json
import os
import re
import shutil
import subprocess
from html import escape, unescape
from html.parser import HTMLParser
from pathlib import Path

import pytest
import sympy
from attrs import evolve
from markdown_it import MarkdownIt

import nzero
from nzero.errors import BadInput, PluginError
from nzero.language import call
from nzero.notation import parse
from nzero.pipeline.emit import Emitter
from nzero.plugin import Corollary, Figure
from nzero.registry import Registry
from nzero.report import html, markdown

SUFFIXES = ("md", "tex", "html")
STATUSES = ["proved", "refuted", "proved", "conjectured", "conditional", "unknown", "refuted"]


class Pictures:
    def __init__(self, draw):
        self.draw = draw

    @nzero.hookimpl
    def nzero_figures(self, result):
        return [Figure("The growth of a(n) & 5%", self.draw)] if result.title == "Guessed" else []


def registry_drawing(draw):
    registry = Registry()
    registry.manager.register(Pictures(draw))
    return registry


def write_all(results, folder, stem="report"):
    registry = registry_drawing(lambda figure: figure.subplots().plot([1, 1, 2, 3, 5]))
    for suffix in SUFFIXES:
        nzero.write_report(results, folder / f"{stem}.{suffix}", registry)


@pytest.fixture(scope="module")
def results():
    found = nzero.prove_all(Path(__file__).with_name("every_status.yaml"))
    assert [result.status for result in found[:7]] == STATUSES
    return found


@pytest.fixture(scope="module")
def folder(results, tmp_path_factory):
    write_all(results, path := tmp_path_factory.mktemp("reports"))
    return path


def text_of(folder, suffix):
    return (folder / f"report.{suffix}").read_text("utf-8")


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.links, self.ids, self.text = set(), [], set(), ""
        self.feed(source)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.links += [value for name, value in attrs if name in ("href", "src")]
        self.ids |= {value for name, value in attrs if name == "id"}

    def handle_data(self, data):
        self.text += data


def test_only_theorems_are_set_as_theorems(folder):
    kinds = re.findall(r"\\numbered\{(\d\w*)\}\n\\begin\{(\w+)\}", text_of(folder, "tex"))
    assert kinds[:8] == [
        *[("1", "theorem"), ("2", "refuted"), ("3", "theorem"), ("4", "conjecture")],
        *[("5", "conditional"), ("6", "unknown"), ("7", "refuted"), ("7a", "theorem")],
    ]
    sections = text_of(folder, "md").split("<a id=")[1:]
    assert ["**Proof.**" in section for section in sections[:7]] == [1, 0, 1, 0, 1, 0, 1]
    assert "**Conjecture 4 (not proved).**" in sections[3]
    assert "Assume that" in sections[4]


def test_a_theorem_has_its_parts(folder):
    section = text_of(folder, "md").split("<a id=")[1]
    for part in (
        r"Let $a(n)$ be $\sum_{k=1}^{n}k^{3}$",
        "a(n)=\\frac{n^{2}(n+1)^{2}}{4}\n\\qquad \\text{for }n\\ge 0",
        "is a polynomial of degree at most 4",
        "[Lemma A",
        r"$n=0,1,\ldots ,4$, with $N_{0}=5$ terms",
        "0, 1, 9, 36, 100",
        "Source: ",
    ):
        assert part in section


def test_each_lemma_is_printed_once(folder):
    for suffix in SUFFIXES:
        assert text_of(folder, suffix).count("finite zero test") == 1


def test_an_error_points_to_its_correction(folder):
    text = text_of(folder, "md")
    assert "$a(6)$ is 31, but the claim gives 32. | [Theorem 3](#r3): Regions" in text
    assert text.count("It is corrected in") == 1


def test_titles_stay_text(folder, results):
    rendered = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    for source in (text_of(folder, "html"), rendered.render(text_of(folder, "md"))):
        page = Page(source)
        assert page.text.count(results[0].title) == 2  # in the contents, and as a heading
        assert results[0].spec.source in page.text
        assert not page.tags & {"b", "script"} and "x" not in page.links
    assert r"\input{no}" not in text_of(folder, "tex")
    assert text_of(folder, "tex").count(r"\end{document}") == 1


def test_the_page_is_one_file_with_working_links(folder):
    page = Page(text_of(folder, "html"))
    assert all(link.startswith("data:") or link[1:] in page.ids for link in page.links)
    assert {"math", "nav", "figure"} <= page.tags
    assert "url(" not in text_of(folder, "html")


def test_the_copied_forms_are_the_whole_result(folder, results):
    def copied(section):
        source = text_of(folder, "html").split(f'<section id="{section}">')[1]
        return sympy.sympify(unescape(re.search('data-form="SymPy">(.*?)</pre>', source)[1]))

    assert copied("r1") == results[0].formula
    assert copied("r10").subs("t", 2) == results[9].gf.subs("t", 2)


def test_a_very_long_formula_is_in_a_side_file(folder, results):
    *_, above, below = re.findall(r"\((nzero-files/formula-\w+\.txt)\)", text_of(folder, "md"))
    p, q = (sympy.sympify((folder / name).read_text()) for name in (above, below))
    assert (p / q).subs("t", 2) == results[9].gf.subs("t", 2)
    assert below in text_of(folder, "tex")


def test_the_same_input_gives_the_same_bytes(folder, results, tmp_path):
    def contents(root):
        files = (file for file in root.rglob("*.*") if file.is_file())
        return {str(f.relative_to(root)).replace("other", "report"): f.read_bytes() for f in files}

    write_all(results, tmp_path, "other")
    assert contents(tmp_path) == contents(folder)


def test_formats_share_their_figures(results, tmp_path):
    canvases = []
    emitter = Emitter(results[3:4], registry_drawing(canvases.append))
    for suffix in SUFFIXES:
        emitter.write(tmp_path / f"report.{suffix}")
    assert len(canvases) == 2  # one SVG and one PDF


def test_a_failure_leaves_the_old_report(results, tmp_path):
    (path := tmp_path / "report.html").write_text("old")
    with pytest.raises(PluginError, match=r"the figure 'The growth.*ZeroDivisionError"):
        nzero.write_report(results, path, registry_drawing(lambda figure: 1 / 0))
    with pytest.raises(BadInput, match="cannot write it"):
        nzero.write_report(results[0], path / "below.md")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_consequence_is_as_certain_as_its_result(results, tmp_path):
    corollaries = (Corollary("limit", ("It tends to ", call("pi") ** 2 / 6, ".")),)
    chosen = [evolve(results[i], corollaries=corollaries) for i in (0, 3, 4)]
    nzero.write_report(chosen, tmp_path / "report.md")
    heads = re.findall(r"\*\*(.*)\*\* It tends", text_of(tmp_path, "md"))
    assert heads == [
        "Corollary 1.1.",
        "Unproved consequence 2.1 (if the conjecture holds).",
        "Unproved consequence 3.1 (under the same hypothesis).",
    ]


def test_notebooks(results):
    assert "Conjecture 1" in html.fragment(results[3])
    assert markdown.formulas(results[3]) is None
    assert r"\frac{n^{2}(n+1)^{2}}{4}" in markdown.formulas(results[0])


def test_no_results(tmp_path):
    write_all([], tmp_path)
    assert "0 results" in text_of(tmp_path, "html")


def hard_to_set(result):
    """A result with every character in its title, and formulas that are wide in every way."""
    wide = "+".join(f"{10**12 + i}*W^{i}" for i in range(1, 7))
    sources = [
        *(f"{name}({wide})" for name in ("sqrt", "floor", "fibonacci", "exp", "factorial")),
        *(f"2^({wide})", f"binomial({wide}, 2)", f"Sum({wide}, (k, 0, {wide}))", f"1/({wide})"),
        *("M" * 150, "9" * 200, "1/(1+" * 22 + "x" + ")" * 22, "x^" * 22 + "x"),
        "Piecewise(" + "(1, n < 5)," * 40 + "(0, True))",
    ]
    texts = [("See ", parse(source), ".") for source in sources]
    title = "".join(map(chr, (*range(0x250), *range(0x370, 0x3D0), *range(0x2000, 0x2270))))
    spec = evolve(result.spec, title="Hard", source=title)
    return evolve(result, spec=spec, corollaries=tuple(Corollary("c", text) for text in texts))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_latex_compiles_with_no_line_off_the_page(results, tmp_path):
    write_all([*results, hard_to_set(results[0])], tmp_path)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "report.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=300)
    log = (tmp_path / "report.log").read_text(errors="replace")
    assert run.returncode == 0, log[-2000:]
    assert not re.findall("Overfull.*|Missing character.*|.*undefined references.*", log)


MEASURE = """<script>
onload = () => document.body.textContent = JSON.stringify(Array.from(frames, frame => {
  const all = selector => [...frame.document.querySelectorAll(selector)];
  const [fraction] = all(".formula > math mfrac");
  const [above, below] = [...fraction.children].map(x => x.getBoundingClientRect());
  return {
    sideways: frame.document.documentElement.scrollWidth > frame.innerWidth,
    stacked: above.bottom <= below.top,
    pictures: all("img").filter(image => image.naturalWidth > 0).length,
    scrolling: all(".formula").filter(x => x.scrollWidth > x.clientWidth).length,
  };
}));
</script>"""


@pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not installed")
def test_the_page_fits_a_desktop_and_a_phone(folder, tmp_path):
    page = escape(text_of(folder, "html"))
    frames = (f'<iframe width="{width}" srcdoc="{page}"></iframe>' for width in (1280, 375))
    harness = tmp_path / "harness.html"
    harness.write_text(f'<!DOCTYPE html><meta charset="utf-8">{"".join(frames)}{MEASURE}', "utf-8")
    command = [
        *("chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run"),
        *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
        *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
        *(f"--user-data-dir={tmp_path / 'profile'}", "--dump-dom", harness.as_uri()),
    ]
    dom = subprocess.run(command, capture_output=True, text=True, timeout=300, check=True).stdout
    desktop, phone = json.loads(re.search(r"<body>(\[.*\])", dom)[1])
    assert desktop == {"sideways": False, "stacked": True, "pictures": 1, "scrolling": 0}
    assert phone == desktop
