"""A file of finished jobs, one to a line, so that a second run can skip them."""

import ast
import json
import os
import pickle
import site
import sys
import zlib
from base64 import b64decode, b64encode
from collections.abc import Iterator
from contextlib import suppress
from hashlib import sha256
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path
from typing import Any

from attrs import evolve, has

from nzero.batch.job import TIMED_OUT, Finished, Job, Outcome, Settings
from nzero.errors import BadInput, Location
from nzero.language import Quoted
from nzero.plugin import Task
from nzero.registry import Registry
from nzero.spec.inputs import paths_in

_HEADER = b'{"format": "nzero-journal", "version": 1}\n'
_LIBRARIES = (*site.getsitepackages(), site.getusersitepackages())
_PLAIN = {"set", "frozenset", "range", "Fraction", "Counter", "PosixPath", "WindowsPath"}


class _Data(pickle.Unpickler):
    """Rebuilds results, which are attrs values and numbers, and calls nothing else."""

    def find_class(self, module: str, name: str) -> Any:
        package = module.partition(".")[0]
        if package.startswith("nzero") or package == "flint":
            found = super().find_class(module, name) if "." not in name else None
            home = getattr(found, "__module__", "")
            if has(found) or found is Quoted or home.startswith(("flint", "nzero.algebra")):  # type: ignore[arg-type]
                return found
        elif package in ("builtins", "fractions", "collections", "pathlib") and name in _PLAIN:
            return super().find_class(module, name)
        raise pickle.UnpicklingError(f"{module}.{name} is not data")


def _imported(source: str | bytes, seen: set[str]) -> Iterator[bytes]:
    """The source of the user's own modules that this source imports, and so on from those."""
    names = []
    with suppress(SyntaxError, ValueError):
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import):
                names += [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                names.append(node.module)
    for name in (name.partition(".")[0] for name in names):
        if name in seen:
            continue
        seen.add(name)
        with suppress(ImportError, OSError, ValueError):
            if (spec := find_spec(name)) is None:
                continue
            places = spec.submodule_search_locations or [spec.origin or ""]
            for place in (Path(x) for x in places if not x.startswith(_LIBRARIES)):
                for file in [place] if place.is_file() else sorted(place.rglob("*.py")):
                    yield (text := file.read_bytes())
                    yield from _imported(text, seen)


def _fingerprint(registry: Registry) -> bytes:
    """The source of nzero, of every plugin, and of the user's modules that a file imports."""
    digest = sha256("".join(file.source for file in registry.files).encode(errors="replace"))
    packages = {name.partition(".")[0].strip() for name, _ in registry.manager.list_name_plugin()}
    for name in sorted(packages & sys.modules.keys()):
        module = sys.modules[name]
        folders = map(Path, getattr(module, "__path__", ()))
        files = [x for folder in folders for x in folder.rglob("*") if x.suffix != ".pyc"]
        for file in sorted(files) or [Path(getattr(module, "__file__", None) or "")]:
            digest.update(file.read_bytes() if file.is_file() else b"")
    seen = packages | sys.stdlib_module_names
    for text in (text for file in registry.files for text in _imported(file.source, seen)):
        digest.update(text)
    return digest.digest()


class Journal:
    """Only where each line starts is held in memory."""

    def __init__(self, path: Path, registry: Registry, settings: Settings) -> None:
        self.where, self.settings = Location(str(path)), settings
        self.fingerprint, self.places = _fingerprint(registry), dict[str, int]()
        self.started: dict[int, str] = {}  # the key that each running job had at its start
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self.file = path.open("a+b")
            self._index()
        except OSError as error:
            raise BadInput(f"cannot use it: {error.strerror}", self.where) from None

    def _index(self) -> None:
        self.file.seek(0)
        if (first := self.file.readline(len(_HEADER))) != _HEADER:
            if not _HEADER.startswith(first):
                raise BadInput("this file is no journal, and is left as it is", self.where)
            self._append(_HEADER[len(first) :])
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
        key = self.started.pop(id(job), None)
        done = [x for x in outcomes if isinstance(x, Finished) and x.result]
        cuts = [x.cut_off for x in done if x.cut_off]
        if len(done) < len(outcomes) or not all(cut.startswith(TIMED_OUT) for cut in cuts):
            return
        data = pickle.dumps([(x.result, x.cut_off) for x in done])
        try:
            if key != self._key(job):  # a file changed as the job ran, and it may have read either
                return
            entry = {
                "key": key,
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
            self.started[id(job)] = key = self._key(job)
            self.file.seek(self.places[key])
            entry, timeout = json.loads(self.file.readline()), self.settings.timeout
            if entry["timeout"] is not None and (timeout is None or timeout > entry["timeout"]):
                return None
            pairs = _Data(BytesIO(zlib.decompress(b64decode(entry["results"])))).load()
            own = not isinstance(job, Task)  # its spec may have moved to another line
            outcomes: list[Outcome] = [
                self.settings.finished(evolve(x, spec=job) if own else x, cut) for x, cut in pairs
            ]
        except Exception:
            return None
        del self.started[id(job)]
        return outcomes

    def close(self) -> None:
        self.file.close()
