"""The built-in report formats. Each loads its libraries only when it is used."""

from importlib import import_module

from nzero.plugin import Report, Reporter, Result, hookimpl


def printed(result: Result, as_json: bool) -> str:
    """One result as the commands print it."""
    if not as_json:
        return str(result)
    from nzero.report.json_report import result_text

    return result_text(result)


def _json(report: Report) -> str:
    from nzero.report.json_report import json_array

    return "".join(json_array(printed(result, as_json=True) for result in report.results))


def _format(name: str, *suffixes: str) -> Reporter:
    return Reporter(
        name, suffixes, lambda report: import_module(f"{__name__}.{name}").render(report)
    )


@hookimpl
def nzero_reporters() -> list[Reporter]:
    return [
        _format("markdown", ".md", ".markdown"),
        _format("latex", ".tex"),
        _format("html", ".html", ".htm"),
        Reporter("json", (".json",), _json),
    ]
