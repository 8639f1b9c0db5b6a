"""What a plugin needs, beside `nzero.kernel`, `nzero.language` and `nzero.algebra`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from nzero import progress
from nzero.errors import BadInput, NoBound, TooLarge, Undefined
from nzero.kernel import Bound, Definition, Horizon, Lemma, Route, Sequence, Step, Subject, deferred
from nzero.language.functions import Function
from nzero.marker import hookimpl
from nzero.plugin.command import Command
from nzero.plugin.fitting import Ansatz, Fit, Sample
from nzero.plugin.known_terms import KnownTerms
from nzero.plugin.question import Question
from nzero.plugin.reporting import Figure, Report, Reporter, Reviewed
from nzero.result import Answer, Corollary, Form, Result
from nzero.routes.cfinite import CFinite
from nzero.routes.witness import LazyWitness
from nzero.spec import claims, params
from nzero.spec.files import read_text
from nzero.spec.model import Problem, Spec
from nzero.spec.node import Node
from nzero.spec.params import Reader, param
from nzero.spec.termfile import TermList, parse_terms

if TYPE_CHECKING:
    from nzero.plugin import statistics
    from nzero.plugin.declaration import function
    from nzero.plugin.length import LENGTH, Length
    from nzero.plugin.shortcut import problem
    from nzero.plugin.task import Task

# These load on first use, which keeps a guess's start-up short.
_LATER = {
    "LENGTH": "length",
    "Length": "length",
    "Task": "task",
    "function": "declaration",
    "problem": "shortcut",
}


def __getattr__(name: str) -> Any:
    if name == "statistics":
        return import_module(f"{__name__}.{name}")
    if name not in _LATER:
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
    return getattr(import_module(f"{__name__}.{_LATER[name]}"), name)


__all__ = [
    "LENGTH",
    "Ansatz",
    "Answer",
    "BadInput",
    "Bound",
    "CFinite",
    "Command",
    "Corollary",
    "Definition",
    "Figure",
    "Fit",
    "Form",
    "Function",
    "Horizon",
    "KnownTerms",
    "LazyWitness",
    "Lemma",
    "Length",
    "NoBound",
    "Node",
    "Problem",
    "Question",
    "Reader",
    "Report",
    "Reporter",
    "Result",
    "Reviewed",
    "Route",
    "Sample",
    "Sequence",
    "Spec",
    "Step",
    "Subject",
    "Task",
    "TermList",
    "TooLarge",
    "Undefined",
    "claims",
    "deferred",
    "function",
    "hookimpl",
    "param",
    "params",
    "parse_terms",
    "problem",
    "progress",
    "read_text",
    "statistics",
]
