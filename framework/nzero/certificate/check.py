"""Checking a certificate: rebuild the subject from its spec, and ask the kernel again."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from nzero import active, pipeline
from nzero.certificate.format import Certificate, InvalidCertificate, read, require_intact
from nzero.certificate.statements import decoded
from nzero.certificate.write import answer_of, statements_of
from nzero.errors import BadInput, Location
from nzero.kernel import Refutation, Sequence, SequenceStatement
from nzero.language import evaluate
from nzero.notation import parse
from nzero.pipeline.summary import summarise
from nzero.pipeline.verify import verify_fit
from nzero.plugin import Answer, Fit, Node, Question, Result, Spec
from nzero.registry import Registry, default_registry
from nzero.spec.inputs import paths_in


def check_certificate(
    source: str | PathLike[str] | Mapping[str, Any], registry: Registry | None = None
) -> Result:
    """The result that a certificate establishes, given its path or its JSON data.

    Raises `InvalidCertificate` if it fails, and `BadInput` if the file is no certificate.

    >>> import nzero
    >>> from nzero.certificate import certificate_of
    >>> check_certificate(certificate_of(nzero.prove(term="Sum(k, (k, 1, n))"))).formula
    n*(n + 1)/2
    """
    if isinstance(source, Mapping):
        certificate, where = dict(source), Location("<certificate>")
    else:
        certificate, where = read(Path(source)), Location(str(source))
    try:
        require_intact(certificate)
        registry = registry or default_registry()
        with TemporaryDirectory() as folder, active.using(registry):
            return _rederived(certificate, Path(folder), registry)
    except BadInput as error:
        raise InvalidCertificate(error.cause, where) from None
    except Exception as error:  # a forged statement can break any assumption of the kernel's
        cause = f"the check stopped with {type(error).__name__}: {str(error)[:200]}"
        raise InvalidCertificate(cause, where) from error


def _rederived(certificate: Certificate, folder: Path, registry: Registry) -> Result:
    spec = _spec(certificate, folder, registry)
    subject = pipeline.generate(spec, registry)
    fitted = not (spec.claim or isinstance(subject, Question))
    if fitted:
        assert isinstance(subject, Sequence)
        answer = _settled(certificate["statements"], subject)
    else:
        answer = pipeline.answer(spec, subject, registry)
    result = summarise(spec, subject, answer)

    if result.status != certificate["status"]:
        why = f" ({result.reason})" if result.reason else ""
        raise InvalidCertificate(f"it says {certificate['status']}, but is {result.status}{why}")
    if fitted and isinstance(result.verdict, Refutation):
        raise InvalidCertificate("only a spec's claim can be refuted")
    if not fitted and not _agrees(certificate["statements"], statements_of(result)):
        raise InvalidCertificate("its statements are not what the spec leads to")
    found, stored = answer_of(result), certificate["answer"]
    for key, stated in stored.items():
        right = key in found and (
            _agrees(stated, found[key])
            or (isinstance(subject, Question) and subject.confirms(key, stored, spec))
        )
        if not right:
            raise InvalidCertificate(f"its '{key[:40]}' is not what the definition gives")
    _require_enough(certificate["n0"], result)
    return result


def _spec(certificate: Certificate, folder: Path, registry: Registry) -> Spec:
    """The one job that a certificate is about. Its files are unpacked in `folder`."""
    data = dict(certificate["spec"])
    unpacked = [folder / f"file-{i}" for i in range(len(certificate["files"]))]
    for path, (key, text) in zip(unpacked, certificate["files"].items(), strict=True):
        path.write_text(text, "utf-8")
        data["params"] = {**data.get("params", {}), key: path.name}
    data |= {label: certificate.get(label) for label in ("title", "source")}
    jobs = registry.loader.node(Node.of(data, Location(str(folder / "spec"))))
    spec = next(jobs)
    if isinstance(spec, BadInput):
        raise spec
    if next(jobs, None):
        raise InvalidCertificate("its spec gives more than one job")
    if sorted(paths_in(spec.params)) != sorted(unpacked):
        raise InvalidCertificate("its spec must name exactly the files that it holds")
    return spec


def _settled(statements: list[Any], sequence: Sequence) -> Answer:
    """The kernel's verdict on the stored statements. Nothing is assumed."""
    if not statements:
        raise InvalidCertificate("it has neither a claim nor a statement")
    main, *others = forms = list(map(decoded, statements))
    if any(getattr(f.statement, "offset", sequence.offset) != sequence.offset for f in forms):
        raise InvalidCertificate("a statement's series does not start where the sequence does")
    assert isinstance(main.statement, SequenceStatement) and main.start is not None
    fit = Fit(main.statement, main.start, 0, tuple(others))
    answer = verify_fit(sequence, fit, "certificate", None)
    if not isinstance(answer.verdict, Refutation) and answer.forms[: len(others)] != fit.forms:
        raise InvalidCertificate("one of its further statements could not be proved")
    return answer


def _require_enough(stated: int | None, result: Result) -> None:
    """`n0` says that so many terms suffice. That stays true when a later release needs fewer."""
    if stated is None and result.status == "refuted":
        return
    if stated is None or result.n0 is None or stated < result.n0:
        raise InvalidCertificate(f"it says N0 = {stated}, but the proof has N0 = {result.n0}")


def _agrees(stated: Any, found: Any) -> bool:
    """Whether JSON data says nothing but what was found. Values count, not their spelling."""
    if type(stated) is not type(found):
        return False
    if isinstance(stated, dict):
        return all(key in found and _agrees(x, found[key]) for key, x in stated.items())
    if isinstance(stated, list):
        return len(stated) == len(found) and all(map(_agrees, stated, found))
    if stated == found or not isinstance(stated, str):
        return bool(stated == found)
    try:
        return bool(evaluate(parse(stated)) == evaluate(parse(found)))
    except BadInput:
        return False
