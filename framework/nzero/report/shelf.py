"""What the folders of the specs say about a report: titles, introductions and a bibliography."""

from collections.abc import Iterable
from pathlib import Path

from nzero.result import Result

_MOST_BYTES = 100_000
_MOST_PARENTS = 3  # in which a bibliography is looked for


def _lines(path: Path) -> list[str]:
    try:
        if not path.is_file():
            return []
        with path.open("rb") as file:
            return file.read(_MOST_BYTES).decode("utf-8-sig", "replace").strip().splitlines()
    except OSError:
        return []


def folder_of(result: Result) -> Path | None:
    """The folder of a result's spec file, if it came from one."""
    file = str(result.spec.node.where.file)
    return None if file.startswith("<") else Path(file).resolve().parent


def title_of(folder: Path) -> tuple[str, str]:
    """The first line of the folder's title.txt, and the rest of that file."""
    title, *rest = _lines(folder / "title.txt") or [""]
    return title.strip(), " ".join(" ".join(rest).split())


def bibliography(results: Iterable[Result]) -> list[tuple[str, str]]:
    """The lines `KEY: WORK` of each bibliography.txt near a spec whose source holds that key."""
    cited: dict[str, str] = {}
    sources = dict.fromkeys((folder_of(result), result.spec.source) for result in results)
    for folder, source in sources:
        for place in [folder, *folder.parents[:_MOST_PARENTS]] if folder and source else []:
            for entry in _lines(place / "bibliography.txt"):
                key, _, work = (part.strip() for part in entry.partition(": "))
                if key and work and source and key in source:
                    cited.setdefault(key, work)
    return sorted(cited.items())
