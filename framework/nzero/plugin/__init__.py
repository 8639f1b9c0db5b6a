"""What a plugin needs, beside `nzero.kernel`, `nzero.language` and `nzero.algebra`."""

from nzero import progress
from nzero.errors import BadInput, NoBound, TooLarge, Undefined
from nzero.hookspecs import hookimpl
from nzero.kernel import Bound, CFinite, Lemma, Sequence, Step, Subject
from nzero.plugin.fitting import Ansatz, Fit, Sample
from nzero.plugin.known_terms import KnownTerms
from nzero.plugin.question import Question
from nzero.plugin.reporting import Figure, Report, Reporter
from nzero.plugin.shortcut import problem
from nzero.result import Answer, Corollary, Form, Result
from nzero.spec import claims, params
from nzero.spec.files import read_text
from nzero.spec.model import Problem, Spec
from nzero.spec.node import Node
from nzero.spec.params import Reader, param
from nzero.spec.termfile import TermList, parse_terms

__all__ = [
    "Ansatz",
    "Answer",
    "BadInput",
    "Bound",
    "CFinite",
    "Corollary",
    "Figure",
    "Fit",
    "Form",
    "KnownTerms",
    "Lemma",
    "NoBound",
    "Node",
    "Problem",
    "Question",
    "Reader",
    "Report",
    "Reporter",
    "Result",
    "Sample",
    "Sequence",
    "Spec",
    "Step",
    "Subject",
    "TermList",
    "TooLarge",
    "Undefined",
    "claims",
    "hookimpl",
    "param",
    "params",
    "parse_terms",
    "problem",
    "progress",
    "read_text",
]
