"""From a result to its certificate. It holds no prose, no path and no date."""

import re
from hashlib import sha256
from os import PathLike
from pathlib import Path
from typing import Any

import attrs

from nzero.certificate.format import (
    FORMAT,
    SPEC_KEYS,
    STATUSES,
    VERSION,
    Certificate,
    digest,
    text_of,
)
from nzero.certificate.statements import encoded
from nzero.errors import BadInput
from nzero.kernel import SequenceStatement
from nzero.pipeline.emit import write_atomically
from nzero.pipeline.verify import read_off_recurrence
from nzero.plugin import Result, Spec, read_text
from nzero.report.json_report import answer_object
from nzero.spec.inputs import paths_in
from nzero.spec.params import fields_of

_LONGEST_NAME = 60


def certificate_of(result: Result) -> Certificate | None:
    """The certificate of a proved or refuted result, as JSON data; None for any other."""
    if result.status not in STATUSES:
        return None
    spec, files, title = _self_contained(result.spec)
    certificate = {
        "format": FORMAT,
        "version": VERSION,
        "title": title,
        "source": result.spec.source,
        "status": result.status,
        "n0": result.n0,
        "spec": spec,
        "files": files,
        "statements": statements_of(result),
        "answer": answer_of(result),
    }
    return certificate | {"digest": digest(certificate)}


def write_certificate(result: Result, folder: str | PathLike[str]) -> Path | None:
    """Write a result's certificate in a folder, under a name made from its title and content."""
    if (certificate := certificate_of(result)) is None:
        return None
    text = text_of(certificate)
    words = "-".join(re.findall("[a-z0-9]+", certificate["title"].lower())) or "result"
    name = f"{words[:_LONGEST_NAME].rstrip('-')}-{sha256(text.encode()).hexdigest()[:10]}.json"
    write_atomically(path := Path(folder, name), text)
    return path


def _is_about_terms(result: Result) -> bool:
    assert result.verdict
    return result.offset is not None and isinstance(result.verdict.statement, SequenceStatement)


def statements_of(result: Result) -> list[dict[str, Any]]:
    """What was fitted. A claim is in the spec already, and a read-off recurrence follows."""
    assert result.verdict
    if result.spec.claim or not _is_about_terms(result):
        return []
    read_off = read_off_recurrence(result.verdict)
    return [encoded(form) for form in result.forms if form not in read_off]


def answer_of(result: Result) -> dict[str, Any]:
    """The fields of the JSON result that say what was found, where `statements` does not."""
    fields = answer_object(attrs.evolve(result, first_terms=(), corollaries=()))
    keys = ["valid_from", "counterexample"]
    if not _is_about_terms(result):
        keys += (key for form in result.forms for key in form.statement.fields(form.start))
    # A list is a witness, such as a board. Another run may find another.
    return {key: fields[key] for key in keys if not isinstance(fields[key], list | None)}


def _self_contained(spec: Spec) -> tuple[dict[str, Any], dict[str, str], str]:
    """The spec without its paths, the text of each file by its parameter, and the title."""
    data = {key: x for key, x in spec.data().items() if key in SPEC_KEYS and x is not None}
    files, title = {}, spec.title
    for key, field in fields_of(type(spec.params)).items():
        value = getattr(spec.params, field.name)
        if isinstance(value, Path):
            given = spec.node.entries()["params"]
            typed, data["params"] = given.entries()[key].text(), given.resolved.data()
            files[key] = read_text(value)
            # A default title shows the path, perhaps cut short.
            titled = "title" in spec.node.entries()
            title = title.replace(typed, value.name) if titled else f"{spec.problem} ({value.name})"
            for name, node in spec.node.scope.items():
                if node.value == typed or node is given.resolved:
                    data["for"].pop(name, None)
        elif any(paths_in(value)):
            raise spec.locate(BadInput("a certificate cannot hold a list of files", key=key))
    for key in files:
        del data["params"][key]
    return data, files, title
