"""The built-in report formats. Each loads its libraries only when it is used."""

from nzero.plugin import Report, Reporter, Result, deferred, hookimpl


def printed(result: Result, as_json: bool) -> str:
    """One result as the commands print it."""
    if not as_json:
        return str(result)
    from nzero.report.json_report import result_text

    return result_text(result)


def _json(report: Report) -> str:
    from nzero.report.json_report import json_array

    return "".join(json_array(printed(result, as_json=True) for result in report.results))


def _text(report: Report) -> str:
    return "".join(f"{result}\n\n" for result in report.results)


def _format(name: str, show: str | None, figure_kind: str, *suffixes: str) -> Reporter:
    module = f"{__name__}.{name}"
    showing = deferred(module, show) if show else None
    return Reporter(name, suffixes, deferred(module, "render"), showing, figure_kind)


@hookimpl
def nzero_reporters() -> list[Reporter]:
    return [
        _format("markdown", "formulas", "svg", ".md", ".markdown"),
        _format("latex", None, "pdf", ".tex"),
        _format("html", "fragment", "svg", ".html", ".htm"),
        Reporter("json", (".json",), _json, deferred(f"{__name__}.json_report", "result_object")),
        Reporter("text", (".text",), _text, deferred(f"{__name__}.terminal", "plain_text")),
    ]
