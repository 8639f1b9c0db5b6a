"""The shape of the source: no import circle, a small kernel, and the old import paths."""

import ast
import importlib
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import nzero
from nzero import moved

ROOT = Path(__file__).parents[2]
MODULES = {
    ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__"): path
    for root in (ROOT / "framework", ROOT / "plugins")
    for path in root.rglob("*.py")
}


def imports_of(module):
    """Every import counts: inside a function too, and for annotations alone."""
    for node in ast.walk(ast.parse(MODULES[module].read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{module} has a relative import"
            inner = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in MODULES else node.module for name in inner)


def test_no_modules_import_in_a_circle():
    graph = {module: MODULES.keys() & set(imports_of(module)) for module in MODULES}
    assert len(list(TopologicalSorter(graph).static_order())) == len(MODULES)


def test_the_kernel_is_read_in_one_sitting():
    files = [path for name, path in MODULES.items() if name.startswith("nzero.kernel")]
    assert sum(len(path.read_text().splitlines()) for path in files) <= 1500


def test_the_source_uses_no_old_path():
    assert not [(m, name) for m in MODULES for name in imports_of(m) if moved.new_path(name)]


@pytest.mark.parametrize("old", moved.MODULES)
def test_an_old_path_gives_the_same_module(old):
    assert importlib.import_module(old) is importlib.import_module(moved.MODULES[old])


@pytest.mark.parametrize("old", moved.NAMES)
def test_an_old_name_gives_the_same_object(old):
    for name, home in moved.NAMES[old].items():
        new = getattr(importlib.import_module(home), name)
        assert getattr(importlib.import_module(old), name) is new


def test_an_old_package_keeps_its_submodules():
    from nzero.kernel.closure.spectrum import Spectrum

    from nzero.routes.cfinite.closure import spectrum

    assert Spectrum is spectrum.Spectrum
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("nzero.kernel.closure.nothing")


def test_a_theorem_names_what_it_rests_on():
    words = {"problem": "arrays", "params": {"alphabet": 2, "rule": "x(0,0) + x(1,0) < 2"}}
    found = nzero.prove(words).to_json()
    assert found["routes"] == ["transfer", "c-finite"] and found["plugins"] == ["nzero_arrays"]
    board = nzero.prove(problem="queens-board", params={"size": 12})
    assert board.routes == ("optimum",) and board.plugins == ("nzero_queens",)


def test_a_route_cannot_conclude_what_the_kernel_should_compare():
    from nzero.kernel import Formula, Step, conclude
    from nzero.language import N

    with pytest.raises(TypeError, match="does not decide"):
        conclude("optimum", Formula(N), 1, Step("trust", "Trust me."))
