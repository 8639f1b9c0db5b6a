"""Putting a result together: its definition, first terms, parameters and corollaries."""

from attrs import evolve

from nzero.kernel import Refutation, Sequence, Subject
from nzero.pipeline.parameters import parameters_and_divisors
from nzero.plugin import Answer, Result, Spec

FIRST_TERMS = 10


def summarise(spec: Spec, subject: Subject, answer: Answer) -> Result:
    """The result of a job."""
    result = Result(spec, subject.definition(), answer)
    if isinstance(subject, Sequence):
        first = tuple(subject.terms(min(subject.effort, FIRST_TERMS)))
        names, divisors = parameters_and_divisors(result, subject)
        result = evolve(
            result, offset=subject.offset, first_terms=first, parameters=names, nonzero=divisors
        )
    if result.verdict is None or isinstance(result.verdict, Refutation):
        return result
    return evolve(result, corollaries=tuple(subject.corollaries(result)))
