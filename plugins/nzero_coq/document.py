"""The whole file: vocabulary, statements, library and proofs."""

import re
from collections.abc import Iterable
from functools import cache
from importlib.resources import files

from attrs import frozen

from nzero_coq.results import Exported
from nzero_coq.syntax import comment

VOCABULARY = ("Ranges", "Formulas", "Counting", "PowerSeries")

_REQUIRE = re.compile(r"^From (Coq|NZero) Require (?:Export )?(.*)\.\n", re.MULTILINE)

_INTRODUCTION = """\
(* Theorems from nzero, with proofs for Coq 8.16. To check them, run coqc on this file.
   It prints "Closed under the global context" for each theorem that rests on no axiom.

   Read parts 1 and 2, the vocabulary and the statements, to see what is claimed.
   Part 3 is a library of lemmas, and part 4 proves each statement of part 2. *)"""


@frozen
class Theory:
    """One file of the library, without its `Require` lines."""

    body: str
    needs: tuple[str, ...]
    standard: tuple[str, ...]  # the lines that load Coq's own library


@cache
def theory(name: str) -> Theory:
    text = (files("nzero_coq") / "theories" / f"{name}.v").read_text()
    found = list(_REQUIRE.finditer(text))
    needs = tuple(need for line in found if line[1] == "NZero" for need in line[2].split())
    standard = tuple(line[0].strip() for line in found if line[1] == "Coq")
    return Theory(_REQUIRE.sub("", text).strip(), needs, standard)


def in_order(names: Iterable[str]) -> list[str]:
    """The theories and all that they need, each after its needs."""
    needed = (each for name in names for each in [*in_order(theory(name).needs), name])
    return list(dict.fromkeys(needed))


def _included(name: str) -> str:
    return f"Module {name}.\n{theory(name).body}\nEnd {name}.\nExport {name}."


def _heading(text: str) -> str:
    return f"(* {f' {text} ':=^94} *)"


def preamble(results: list[Exported], omissions: Iterable[str] = ()) -> str:
    """Everything before the proofs."""
    names = in_order(sorted({name for result in results for name in result.theories}))
    return "\n\n".join(
        [
            _INTRODUCTION,
            *map(comment, omissions),
            "\n".join(line for name in names for line in theory(name).standard),
            _heading("Part 1. Vocabulary"),
            *(_included(name) for name in VOCABULARY if name in names),
            _heading("Part 2. Statements"),
            *(result.statement for result in results),
            _heading("Part 3. Library"),
            *(_included(name) for name in names if name not in VOCABULARY),
            _heading("Part 4. Proofs"),
        ]
    )


def document(results: list[Exported], omissions: Iterable[str] = ()) -> str:
    return "\n\n".join([preamble(results, omissions), *(result.proof for result in results)]) + "\n"
