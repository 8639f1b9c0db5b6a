"""The Python API. It does what the commands do, and gives SymPy objects."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from nzero import pipeline
from nzero.errors import BadInput, Location
from nzero.kernel import Sequence
from nzero.language import expression
from nzero.registry import Registry, default_registry
from nzero.result import Result, Results
from nzero.spec.model import KEYS, Problem, Spec
from nzero.spec.node import Node
from nzero.spec.params import fields_of

# A path to a file or folder, YAML text, or a spec as a dict.
Source = str | PathLike[str] | Mapping[str, Any]


def load(source: Source, registry: Registry | None = None) -> Iterator[Spec]:
    """Yield the jobs of a source, without running them. A bad spec raises `BadInput`.

    A source is the path of a file or folder, YAML text, or a spec as a dict. A job is one spec,
    with one value for each of its `for` names.
    """
    loader = (registry or default_registry()).loader
    if isinstance(source, Mapping):
        jobs = loader.node(Node.of(source, Location("<spec>")))
    elif isinstance(source, str) and (
        "\n" in source or source.lstrip().startswith("{") or ": " in source
    ):
        jobs = loader.text(source, "<spec>")
    else:
        jobs = loader.paths([Path(source)])
    for job in jobs:
        if isinstance(job, BadInput):
            raise job
        yield job


def _only(source: Source | None, keys: dict[str, Any], registry: Registry) -> Spec:
    keys = {key.rstrip("_"): value for key, value in keys.items()}
    if "term" in keys:
        keys |= {"problem": "formula", "params": {"term": keys.pop("term")}}
    if source is None or isinstance(source, Mapping):
        source = {**(source or {}), **keys}
    elif keys:
        raise TypeError("give a file or text, or the keys of a spec, but not both")
    job, *others = load(source, registry)
    if others:
        raise BadInput("this gives several results; use prove_all", job.node.where)
    return job


def prove(
    source: Source | Callable[..., Any] | None = None,
    *,
    registry: Registry | None = None,
    **keys: Any,
) -> Result:
    """Run one spec: settle its claim, or find a formula and prove it.

    The source is a path, YAML text or a dict. The spec's keys may be given as arguments instead,
    or beside a dict. Write `from_` for `from`. `term=` is short for a `formula` spec.

    The source may also be a function with `@problem`, whose parameters are then arguments too.
    With `timeout=` seconds, the work is stopped after that long. It runs in a process of its own,
    unless it needs a function or module of this one; native code is then not stopped.

    >>> prove(term="Sum(k^3, (k, 1, n))").formula
    n**2*(n + 1)**2/4
    """
    registry, timeout = registry or default_registry(), keys.pop("timeout", None)
    if callable(source):
        function, source = source, _spec_of_function(source, keys)
        registry = registry.with_problem(function)
    spec = _only(source, keys, registry)
    return pipeline.run(spec, registry) if timeout is None else _timed(spec, registry, timeout)


def _spec_of_function(function: Callable[..., Any], keys: dict[str, Any]) -> dict[str, Any]:
    """The spec of a function's problem. Its parameters are taken out of `keys`."""
    if not isinstance(problem := getattr(function, "problem", None), Problem):
        raise TypeError("a function needs the decorator @problem")
    names = {field.name: key for key, field in fields_of(problem.params).items()}
    own = [x for x in keys if x in names or x.rstrip("_") not in KEYS]
    given = {names.get(name, name): _listed(keys.pop(name)) for name in own}
    return {"problem": problem.name, "params": keys.pop("params", {}) | given}


def _listed(value: Any) -> Any:
    """A set or a NumPy array as a list."""
    if isinstance(value, set | frozenset):
        return sorted(value)
    return value.tolist() if hasattr(value, "tolist") else value


def _timed(spec: Spec, registry: Registry, seconds: float) -> Result:
    from nzero.batch import Batch, Settings
    from nzero.batch.alarm import run_with_alarm

    if isinstance(seconds, str) or not seconds > 0:
        raise BadInput("a timeout is a positive number of seconds")
    settings = Settings(tuple(registry.files), float(seconds))
    if registry.modules:  # a worker loads only installed plugins and files
        outcome = run_with_alarm(spec, settings, registry)
    else:
        with Batch(registry, settings) as batch:
            (outcome,) = batch.run([spec])
    if isinstance(outcome, BadInput):
        raise outcome
    assert outcome.result
    return outcome.result


def prove_all(*sources: Source, registry: Registry | None = None) -> Results:
    """Run every spec of some files, folders, texts or dicts, and give a list of the results."""
    registry = registry or default_registry()
    jobs = [job for source in sources for job in load(source, registry)]
    return Results(pipeline.run(job, registry) for job in jobs)


def sequence_of(spec: Spec, count: int, registry: Registry) -> Sequence:
    """The sequence of a job, with its first `count` terms computed, or as many as there are."""
    with pipeline.located(spec, registry):
        subject = pipeline.generate(spec, registry)
        if not isinstance(subject, Sequence):
            raise BadInput(f"this {spec.problem} spec defines no sequence", key="problem")
        subject.reach(count)
    return subject


def prove_about(sequence: Sequence, spec: Spec, registry: Registry) -> Result:
    """Run a job on its sequence, which is already built, so that several jobs share the work."""
    with pipeline.located(spec, registry):
        return pipeline.summarise(spec, sequence, pipeline.answer(spec, sequence, registry))


def terms(
    source: Source | None = None, count: int = 20, *, registry: Registry | None = None, **keys: Any
) -> list[Any]:
    """The first `count` terms of a spec's sequence. The spec is given as for `prove`.

    >>> terms(term="catalan(n)", count=6)
    [1, 1, 2, 5, 14, 42]
    """
    from nzero.language.to_sympy import to_sympy

    registry = registry or default_registry()
    sequence = sequence_of(_only(source, keys, registry), count, registry)
    return [to_sympy(expression(term)) for term in sequence.terms(count)]


def write_report(
    results: Result | Iterable[Result],
    path: str | PathLike[str],
    registry: Registry | None = None,
    *,
    title: str | None = None,
    author: str | None = None,
) -> None:
    """Write results as a report, in the format that the file's suffix names."""
    several = [results] if isinstance(results, Result) else results
    pipeline.emit(several, Path(path), registry or default_registry(), title, author)
