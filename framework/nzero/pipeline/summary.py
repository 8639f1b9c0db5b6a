"""Putting a result together: its definition, first terms, parameters, grounds and corollaries."""

from attrs import evolve

from nzero import active
from nzero.kernel import Refutation, Route, Sequence, Subject
from nzero.language import Call, Expr, walk
from nzero.language.functions import FUNCTIONS, Function, function_named
from nzero.pipeline.parameters import parameters_and_divisors, relied_on
from nzero.plugin import Answer, Problem, Result, Spec
from nzero.spec.claims import constants_among

FIRST_TERMS = 10


def summarise(spec: Spec, subject: Subject, answer: Answer) -> Result:
    """The result of a job."""
    result = Result(spec, subject.definition(), answer)
    if isinstance(subject, Sequence):
        first = tuple(subject.terms(min(subject.effort, FIRST_TERMS)))
        relied = relied_on(result, subject)
        names, divisors = parameters_and_divisors(result, subject, relied)
        result = evolve(
            result,
            offset=subject.offset,
            first_terms=first,
            defined_by=subject.defined_by,
            parameters=names,
            nonzero=divisors,
            conventions=(*sorted(relied.conventions), *constants_among(names)),
        )
    if result.theorem:
        plugins, bundled = _plugins(result), active.registry().bundled
        outside = tuple(plugin for plugin in plugins if plugin not in bundled)
        result = evolve(result, plugins=plugins, outside=outside)
    if result.verdict is None or isinstance(result.verdict, Refutation):
        return result
    return evolve(result, corollaries=tuple(subject.corollaries(result)))


def _plugins(result: Result) -> tuple[str, ...]:
    """The plugins of a theorem's problem, routes and functions. nzero's own layers are left out."""
    registry, claim = active.registry(), result.spec.claim
    exprs = [x for x in (*result.definition, claim and claim.expr) if isinstance(x, Expr)]
    called = {x.name for expr in exprs for x in walk(expr) if isinstance(x, Call)}
    owners = [
        registry.owner(Problem, result.spec.problem),
        *(registry.owner(Route, name) for name in result.routes if name in registry.routes),
        *(registry.owner(Function, f) for f in sorted(called - {*FUNCTIONS}) if function_named(f)),
    ]
    return tuple(dict.fromkeys(x for x in owners if x and not x.startswith("nzero.")))
