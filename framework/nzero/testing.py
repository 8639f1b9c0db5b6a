"""The conformance suite: checks that every problem and ansatz should pass, bundled or not."""

import json
import warnings
from types import ModuleType

from attrs import evolve

from nzero import pipeline
from nzero.algebra import Scalar
from nzero.api import load
from nzero.errors import PluginWarning
from nzero.kernel import Bound, Refutation, Sequence, SequenceStatement, Theorem, settle
from nzero.language import plain
from nzero.plugin import Ansatz, KnownTerms, Problem, Result, Sample, Spec
from nzero.registry import Registry, default_registry
from nzero.spec.describe import example_block
from nzero.spec.params import fields_of

BEYOND_N0 = 12  # how many further cases a theorem is tested on


def check_plugin(module: ModuleType) -> None:
    """Assert that a plugin module loads without fault, and that all that it offers conforms."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PluginWarning)
        registry = Registry([module])
        problems, ansatzes = registry.offered_by(module)
    faults = [cause for plugin, cause in registry.faults if plugin == module.__name__]
    assert not faults, "; ".join(faults)
    for problem in problems:
        check_problem(problem, registry)
    for ansatz in ansatzes:
        check_ansatz(ansatz, registry)


def example_spec(problem: Problem, registry: Registry | None = None) -> Spec:
    """The job that a problem's `example` gives."""
    return next(load(example_block(problem), registry))


def check_problem(problem: Problem, registry: Registry | None = None) -> None:
    """Assert that an installed problem is documented, repeatable and within its own bounds."""
    registry = registry or default_registry()
    assert problem.summary, "a problem needs a summary"
    for key, field in fields_of(problem.params).items():
        assert field.metadata.get("doc"), f"the parameter {key} needs `param` and a doc"
    spec = example_spec(problem, registry)
    subject = problem.build(spec.params)
    assert plain(subject.definition()), "a subject needs a definition"
    if isinstance(subject, Sequence):
        again = problem.build(spec.params)
        assert isinstance(again, Sequence)
        few = again.terms(3)
        assert few, "the example has no terms"
        assert subject.terms(9)[:3] == few, "the first terms depend on how many are asked for"
        assert subject.terms(9) == again.terms(9), "the terms differ from run to run"
        for bound in subject.bounds():
            if isinstance(bound, Bound):
                assert plain(bound.derivation.text), "a bound needs a derivation"
                assert not bound.space.excludes(subject), "the terms contradict the bound"
    check_result(pipeline.run(spec, registry), registry)


def check_ansatz(ansatz: Ansatz, registry: Registry | None = None) -> None:
    """Assert that an installed ansatz fits its example, and neither noise nor a spoilt copy."""
    registry = registry or default_registry()
    assert ansatz.summary, "an ansatz needs a summary"
    spec = evolve(next(load(ansatz.example, registry)), ansatzes=(ansatz.name,))
    result = pipeline.run(spec, registry)
    assert result.status in ("proved", "conjectured"), f"the example is {result.status}"
    check_result(result, registry)

    sequence = pipeline.generate(spec, registry)
    assert isinstance(sequence, Sequence)
    noise = [pow(7, i * i + 5, 1009) for i in range(40)]
    for count in (0, 1, 2, 40):
        given = _given(noise[:count], sequence)
        fit = ansatz.fit(Sample(given, given.terms(count), given.offset))
        assert fit is None, f"it fits {count} terms of noise"
    terms = sequence.terms(40)
    spoilt = _given([*terms[:-1], terms[-1] + 1], sequence)
    if fit := ansatz.fit(Sample(spoilt, spoilt.terms(len(terms)), spoilt.offset)):
        verdict = settle(spoilt, fit.statement, fit.start)
        assert not isinstance(verdict, Refutation), "it ignores the last term"


def check_result(result: Result, registry: Registry | None = None) -> None:
    """Assert that a result can be printed, and that what it proves holds well past N0."""
    assert str(result) and json.loads(json.dumps(result.to_json()))["status"] == result.status
    sequence = pipeline.generate(result.spec, registry or default_registry())
    if not (isinstance(result.verdict, Theorem) and isinstance(sequence, Sequence)):
        return
    assert result.verdict.cases is not None
    for form in result.forms:
        assert isinstance(form.statement, SequenceStatement) and form.start is not None
        ahead = form.statement.span()[1] - sequence.offset
        stop = sequence.reach(result.verdict.cases.stop + BEYOND_N0 + ahead) - ahead
        found = next(form.statement.failures(sequence, form.start, stop), None)
        assert found is None, f"a proved statement fails at n = {found and found[0]}"


def _given(values: list[Scalar], like: Sequence) -> Sequence:
    """Bare terms, with the offset and auxiliaries of another sequence."""
    given = KnownTerms(values, like.offset)
    given.auxiliaries = like.auxiliaries
    return given
