"""The file format: its fields, its digest, and reading it with no trust."""

import json
from hashlib import sha256
from pathlib import Path
from types import NoneType
from typing import Any

from nzero.errors import BadInput, Location, TooLarge
from nzero.spec.files import read_text

FORMAT, VERSION = "nzero-certificate", 1
STATUSES = ("proved", "refuted")
LABELS = ("title", "source")  # the only fields that may be edited
SPEC_KEYS = ("problem", "params", "for", "claim", "from", "assume")
FIELDS: dict[str, tuple[type, ...]] = {
    "format": (str,),
    "version": (int,),
    "title": (str, NoneType),
    "source": (str, NoneType),
    "status": (str,),
    "n0": (int, NoneType),
    "spec": (dict,),
    "files": (dict,),
    "statements": (list,),
    "answer": (dict,),
    "digest": (str,),
}
MAX_NESTING = 64

Certificate = dict[str, Any]


class InvalidCertificate(BadInput):
    """A certificate does not establish what it says."""


def digest(certificate: Certificate) -> str:
    """The SHA-256 of every field but the labels. Spacing and the order of keys play no part."""
    bound = {key: x for key, x in certificate.items() if key not in (*LABELS, "digest")}
    return sha256(json.dumps(bound, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def text_of(certificate: Certificate) -> str:
    return json.dumps(certificate, indent=1) + "\n"


def read(path: Path) -> Certificate:
    """The JSON object in a file. What is no certificate at all is bad input."""
    where = Location(str(path))
    try:
        if not path.is_file():
            raise BadInput("there is no such file", where)
        data = json.loads(read_text(path), object_pairs_hook=_without_repeats)
    except OSError as error:
        raise BadInput(f"cannot read it: {error.strerror}", where) from None
    except json.JSONDecodeError as error:
        line = Location(where.file, error.lineno)
        raise BadInput(f"this is not JSON: {error.msg}", line) from None
    except RecursionError:
        raise TooLarge(f"this is nested more than {MAX_NESTING} deep", where) from None
    except ValueError:
        raise BadInput("this JSON repeats a key, or has a number too long", where) from None
    if not isinstance(data, dict) or not data.keys() & {"format", "digest"}:
        raise BadInput("this is not an nzero certificate", where)
    return data


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Readers disagree on which of two equal keys counts."""
    if len(found := dict(pairs)) < len(pairs):
        raise ValueError
    return found


def require_intact(certificate: Certificate) -> None:
    """Raise unless the fields are those of a known version, and are what was written."""
    if certificate.get("format") != FORMAT:
        raise InvalidCertificate(f"its format is not '{FORMAT}'")
    if certificate.get("version") != VERSION:
        raise InvalidCertificate(f"this nzero reads certificates of version {VERSION} only")
    if extra := certificate.keys() - FIELDS.keys():
        raise InvalidCertificate(f"it has an unknown field, '{min(extra)[:40]}'")
    for key, types in FIELDS.items():
        if key not in certificate and key not in LABELS:
            raise InvalidCertificate(f"its field '{key}' is missing")
        if type(certificate.get(key)) not in types:
            raise InvalidCertificate(f"its field '{key}' has the wrong type")
    if _is_too_deep(certificate):
        raise InvalidCertificate(f"it is nested more than {MAX_NESTING} deep")
    if certificate["digest"] != digest(certificate):
        raise InvalidCertificate("it was changed after it was written: the digest does not match")
    if certificate["status"] not in STATUSES:
        raise InvalidCertificate("its status is neither proved nor refuted")
    if extra := certificate["spec"].keys() - set(SPEC_KEYS):
        raise InvalidCertificate(f"its spec has an unknown key, '{min(extra)[:40]}'")


def _is_too_deep(data: Any) -> bool:
    level = [data]
    for _ in range(MAX_NESTING):
        nests = (x.values() if isinstance(x, dict) else x for x in level)
        level = [item for nest in nests for item in nest if isinstance(item, dict | list)]
    return bool(level)
