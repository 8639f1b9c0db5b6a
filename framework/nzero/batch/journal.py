"""A file of finished jobs, one to a line, so that a second run can skip them."""

import json
import os
import pickle
import sys
import zlib
from base64 import b64decode, b64encode
from hashlib import sha256
from io import BytesIO
from pathlib import Path
from typing import Any

from attrs import evolve, has

from nzero.batch.job import Finished, Job, Outcome, Settings
from nzero.batch.worker import TIMED_OUT
from nzero.errors import BadInput, Location
from nzero.plugin import Task
from nzero.registry import Registry
from nzero.spec.inputs import paths_in

_HEADER = b'{"format": "nzero-journal", "version": 1}\n'
_PLAIN = {"set", "frozenset", "range", "Fraction", "Counter", "PosixPath", "WindowsPath"}


class _Data(pickle.Unpickler):
    """Rebuilds results, which are attrs values and numbers, and calls nothing else."""

    def find_class(self, module: str, name: str) -> Any:
        package = module.partition(".")[0]
        if package.startswith("nzero") or package == "flint":
            found = super().find_class(module, name) if "." not in name else None
            home = getattr(found, "__module__", "")
            if has(found) or home.startswith(("flint", "nzero.algebra")):  # type: ignore[arg-type]
                return found
        elif package in ("builtins", "fractions", "collections", "pathlib") and name in _PLAIN:
            return super().find_class(module, name)
        raise pickle.UnpicklingError(f"{module}.{name} is not data")


def _fingerprint(registry: Registry) -> bytes:
    """The source of nzero and of every plugin."""
    digest = sha256("".join(file.source for file in registry.files).encode(errors="replace"))
    packages = {name.partition(".")[0].strip() for name, _ in registry.manager.list_name_plugin()}
    for name in sorted(packages & sys.modules.keys()):
        module = sys.modules[name]
        folders = map(Path, getattr(module, "__path__", ()))
        files = [x for folder in folders for x in folder.rglob("*") if x.suffix != ".pyc"]
        for file in sorted(files) or [Path(module.__file__ or "")]:
            digest.update(file.read_bytes() if file.is_file() else b"")
    return digest.digest()


class Journal:
    """Only where each line starts is held in memory."""

    def __init__(self, path: Path, registry: Registry, settings: Settings) -> None:
        self.where, self.settings = Location(str(path)), settings
        self.fingerprint, self.places = _fingerprint(registry), dict[str, int]()
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self.file = path.open("a+b")
            self._index()
        except OSError as error:
            raise BadInput(f"cannot use it: {error.strerror}", self.where) from None

    def _index(self) -> None:
        self.file.seek(0)
        if (first := self.file.readline(len(_HEADER))) != _HEADER:
            if first:
                raise BadInput("this file is no journal, and is left as it is", self.where)
            self._append(_HEADER)
        place = len(_HEADER)
        self.file.seek(place)
        for line in self.file:
            if not line.endswith(b"\n"):  # the run was killed as it wrote
                self.file.truncate(place)
                break
            self.places[line[9:73].decode(errors="replace")] = place
            place += len(line)

    def _append(self, line: bytes) -> None:
        self.file.seek(0, os.SEEK_END)
        self.file.write(line)
        self.file.flush()

    def _key(self, job: Job) -> str:
        if isinstance(job, Task):
            identity = job.identity().encode(errors="replace")
        else:
            identity = json.dumps([job.title, job.data()]).encode()
            identity += b"".join(sha256(x.read_bytes()).digest() for x in paths_in(job.params))
        return sha256(self.fingerprint + identity).hexdigest()

    def keep(self, job: Job, outcomes: list[Outcome]) -> None:
        """Bad input and a dead worker are not recorded. A timeout is, with its length."""
        done = [x for x in outcomes if isinstance(x, Finished) and x.result]
        cuts = [x.cut_off for x in done if x.cut_off]
        if len(done) < len(outcomes) or not all(cut.startswith(TIMED_OUT) for cut in cuts):
            return
        data = pickle.dumps([(x.result, x.cut_off) for x in done])
        try:
            entry = {
                "key": self._key(job),
                "title": job.title,
                "statuses": [x.status for x in done],
                "timeout": self.settings.timeout if cuts else None,
                "results": b64encode(zlib.compress(data, 1)).decode(),
            }
            self._append(json.dumps(entry).encode() + b"\n")
        except OSError as error:
            raise BadInput(f"cannot write it: {error.strerror}", self.where) from None

    def recall(self, job: Job) -> list[Outcome] | None:
        """The job's outcomes; None if it has to run, as it does if its line is damaged."""
        try:
            self.file.seek(self.places[self._key(job)])
            entry, timeout = json.loads(self.file.readline()), self.settings.timeout
            if entry["timeout"] is not None and (timeout is None or timeout > entry["timeout"]):
                return None
            pairs = _Data(BytesIO(zlib.decompress(b64decode(entry["results"])))).load()
            own = not isinstance(job, Task)  # its spec may have moved to another line
            return [
                self.settings.finished(evolve(x, spec=job) if own else x, cut) for x, cut in pairs
            ]
        except Exception:
            return None

    def close(self) -> None:
        self.file.close()
