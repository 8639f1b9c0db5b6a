"""From spec files to jobs."""

import re
import warnings
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import islice
from pathlib import Path

from attrs import evolve, frozen

from nzero import active, record
from nzero.errors import BadInput, Location, PluginError, TooLarge, crash
from nzero.spec.claim_text import read_claim
from nzero.spec.describe import parameter_lines
from nzero.spec.files import read_start, read_text
from nzero.spec.integers import read_ranges, unbounded
from nzero.spec.model import KEYS, SPEC_VERSION, STATUSES, Assumption, Problem, Spec, line_of
from nzero.spec.node import Node
from nzero.spec.params import read_params

SUFFIXES = (".yaml", ".yml", ".json")
MAX_JOBS_OF_A_SPEC = 100_000
MAX_SPEC_BYTES = 2**25
MAX_INDEX = 10**9

_CERTIFICATE = re.compile(r'\s*\{\s*"format":\s*"nzero-certificate"')
_OWN_FORMAT = re.compile(r'\s*\{\s*"format":\s*"nzero-')
_NUMBERS = re.compile(r'\s*(?:\[|- )[\s\["]*-?[0-9]')
_PROBLEM = re.compile(r"""\bproblem["']?\s*:""")
_JSON_REPORT = re.compile(r'\[\n\{\n  "title": .*\n  "source": .*\n  "problem": .*\n  "status": ')


@frozen
class Loader:
    """Reads specs, given the problems and the names of the ansätze that exist.

    Each method yields jobs and errors in the order of the input: one bad spec stops no other.
    """

    problems: Mapping[str, Problem]
    ansatzes: Collection[str]
    registry: object = None  # whose functions the formulas may call

    def paths(self, paths: Iterable[Path]) -> Iterator[Spec | BadInput]:
        """Read files, and the spec files in and below folders."""
        for path in paths:
            files = _spec_files(path) if path.is_dir() else [path]
            if not files:
                yield BadInput("this folder holds no .yaml or .json spec", Location(str(path)))
            for file in files:
                try:
                    text = read_text(file, MAX_SPEC_BYTES)
                    if _CERTIFICATE.match(text):
                        raise BadInput(
                            "this is a certificate; use `nzero check`", Location(str(file))
                        )
                    yield from self.text(text, str(file))
                except BadInput as error:
                    yield error

    def text(self, text: str, name: str) -> Iterator[Spec | BadInput]:
        """Read YAML text; `name` is where it came from."""
        from nzero.spec.yaml_reader import read_documents  # `guess` starts faster without YAML

        empty = True
        for document in read_documents(text, name):
            empty = False
            if isinstance(document, BadInput):
                yield document
            else:
                for node in document.items() if document.is_list and document.value else [document]:
                    yield from self.node(node)
        if empty:
            yield BadInput("this file holds no spec", Location(name, 1))

    def node(self, node: Node) -> Iterator[Spec | BadInput]:
        """Read one spec: a job for each value of its `for` names."""
        try:
            entries = node.entries()
            if "version" in entries and entries["version"].integer(1) > SPEC_VERSION:
                raise entries["version"].error(
                    f"this nzero reads specs up to version {SPEC_VERSION}"
                )
            self._refuse_stray_parameters(entries)
            entries = node.entries(KEYS)
            scopes = _scopes(entries["for"]) if "for" in entries else [{}]
            node = evolve(
                node, integers=frozenset(unbounded(entries["for"]) if "for" in entries else ())
            )
        except BadInput as error:
            yield error
            return
        reported = set()
        for scope in scopes:
            try:
                with active.using(self.registry):
                    job: Spec | BadInput = self._job(evolve(node, scope=scope))
            except BadInput as error:
                job = error.at(line_of(node, error.key))
            except Exception as error:
                culprit = f"reading the parameters of '{entries['problem'].value}'"
                job = PluginError(crash(culprit, error), node.where)
            if isinstance(job, Spec):
                yield job
            elif str(job) not in reported:
                reported.add(str(job))
                yield job

    def _refuse_stray_parameters(self, entries: dict[str, Node]) -> None:
        name = entries["problem"].value if "problem" in entries else None
        if isinstance(name, str) and name in self.problems and entries.keys() - KEYS:
            for key in parameter_lines(self.problems[name]):
                if key in entries and key not in KEYS:
                    raise entries[key].error(f"'{key}' is a parameter; indent it under `params:`")

    def _job(self, node: Node) -> Spec:
        entries = node.entries(KEYS)
        if "problem" not in entries:
            raise node.error(
                f"the key 'problem' is missing; choose from {', '.join(self.problems)}"
            )
        problem = self.problems[entries["problem"].choice(self.problems, "problem")]
        params = entries.get("params", Node({}, entries["problem"].where))
        ansatz = entries.get("ansatz", Node([], node.where))
        with record.keeping(record.Record()) as of_claim:
            claim, first = read_claim(entries["claim"]) if "claim" in entries else (None, None)
        integers = (
            read_ranges(entries["for"], entries.get("from"), first) if "for" in entries else ()
        )
        if "from" in entries and not integers:
            first = _start(entries["from"], first)
        with record.keeping(record.Record()) as of_params:
            given = read_params(problem.params, params)
        return Spec(
            problem=problem.name,
            params=given,
            title=_filled(entries["title"]) if "title" in entries else _title(problem, node),
            source=_filled(entries["source"]) if "source" in entries else None,
            ansatzes=tuple(
                item.choice(self.ansatzes, "ansatz")
                for item in (ansatz.items() if ansatz.is_list else [ansatz])
            ),
            claim=claim,
            start=None if integers else first,
            assume=_assumption(entries["assume"]) if "assume" in entries else None,
            expect=entries["expect"].choice(STATUSES, "status") if "expect" in entries else None,
            node=node,
            integers=integers,
            natural=("params",) * of_params.natural + ("claim",) * of_claim.natural,
        )


def _spec_files(folder: Path) -> list[Path]:
    def is_spec(file: Path) -> bool:
        hidden = any(part.startswith(".") for part in file.relative_to(folder).parts)
        return file.suffix.lower() in SUFFIXES and file.is_file() and not hidden

    heads = {file: read_start(file) for file in sorted(folder.rglob("*")) if is_spec(file)}
    specs = "\n".join(head for head in heads.values() if _PROBLEM.search(head) and "file" in head)
    return [
        x for x, head in heads.items() if not _is_output(x, head) and not _is_data(x, head, specs)
    ]


def _is_output(file: Path, head: str) -> bool:
    """Whether an earlier run wrote this file, as a certificate, a journal or a JSON report."""
    return file.suffix == ".json" and bool(_OWN_FORMAT.match(head) or _JSON_REPORT.match(head))


def _is_data(file: Path, head: str, specs: str) -> bool:
    """Whether a file holds terms: it has no problem, and is a list or a spec's `file`."""
    if _PROBLEM.search(head):
        return False
    named = re.search(rf"(?<![\w.-]){re.escape(file.name)}(?![\w.-])", specs)
    return bool(named or _NUMBERS.match(head))


def _scopes(ranges: Node) -> list[dict[str, Node]]:
    """Every assignment of the `for` names. A range may use the names before it."""
    scopes: list[dict[str, Node]] = [{}]
    infinite = unbounded(ranges)
    for name, values in ranges.entries().items():
        if name.isdigit() or re.fullmatch(r"[-0-9. ]+(?:,[-0-9. ]+)+", str(values.value)):
            raise values.error("put a list of values in brackets, such as k: [1, 2, 3]")
        if name == "n":
            raise values.error(
                "a theorem is about every n from its first on, so give that with `from`, such as"
                " from: 0; in `for`, use a name other than n"
            )
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
            raise values.error(f"'{name}' cannot be a `for` name; use a name other than n")
        if name in infinite:
            continue
        extended = (
            {**scope, name: value}
            for scope in scopes
            for value in _values(evolve(values, scope=scope))
        )
        scopes = list(islice(extended, MAX_JOBS_OF_A_SPEC + 1))
        if len(scopes) > MAX_JOBS_OF_A_SPEC:
            raise TooLarge(f"`for` gives more than {MAX_JOBS_OF_A_SPEC:,} jobs", values.where)
        if not scopes:
            raise values.error(f"the range of '{name}' is empty")
    return scopes


def _values(node: Node) -> Iterator[Node]:
    for item in node.items() if node.is_list else [node]:
        if isinstance(item.value, str) and (
            ends := re.fullmatch(r"([^.]+)\.\.([^.]+)", item.value)
        ):
            first, last = (
                evolve(item, value=end).integer(-MAX_INDEX, MAX_INDEX) for end in ends.groups()
            )
            yield from (Node(str(i), item.where) for i in range(first, last + 1))
        elif isinstance(item.value, str) and re.fullmatch(r"[0-9]+(?:-|\.{3})[0-9]+", item.value):
            raise item.error(f"write a range with two dots, such as 1..7, not {item.value[:40]}")
        else:
            yield item.resolved


def _shown(node: Node) -> str:
    if isinstance(node.value, dict):
        return "{" + ", ".join(f"{key}: {_shown(x)}" for key, x in node.value.items()) + "}"
    if isinstance(node.value, list):
        return "[" + ", ".join(map(_shown, node.value)) + "]"
    return node.value or ""


def _filled(node: Node) -> str:
    """Text with each {name} of a `for` name replaced; other braces stay."""

    def value(match: re.Match[str]) -> str:
        return _shown(node.scope[match[1]]) if match[1] in node.scope else match[0]

    return re.sub(r"\{(\w+)\}", value, evolve(node, scope={}).text()).strip()


def _title(problem: Problem, node: Node) -> str:
    params = node.entries(KEYS).get("params")
    shown = _shown(params.resolved)[1:-1] if params else ""
    shown = shown if len(shown) <= 70 else shown[:67] + "..."
    values = "".join(f", {name} = {_shown(value)}" for name, value in node.scope.items())
    return (f"{problem.name} ({shown})" if shown else problem.name) + values


def _start(node: Node, claimed: int | None) -> int:
    """The value of `from`, which wins over the claim's own range."""
    start = node.integer(-MAX_INDEX, MAX_INDEX)
    if claimed not in (None, start):
        cause = f"the claim says n >= {claimed}, but `from` is {start}; {start} is used"
        warnings.warn(f"{node.where}: {cause}", stacklevel=1)
    return start


def _assumption(node: Node) -> Assumption:
    entries = node.entries(["order", "degree"])
    if not entries:
        raise node.error("write {order: ...} or {degree: ...}")
    return Assumption(**{key: entry.integer(0, MAX_INDEX) for key, entry in entries.items()})
