"""The built-in report formats. Each loads its libraries only when it is used."""

from nzero.plugin import Report, Reporter, hookimpl


def _json(report: Report) -> str:
    from nzero.report.json_report import json_array

    return "".join(json_array(report.results))


@hookimpl
def nzero_reporters() -> list[Reporter]:
    return [Reporter("json", (".json",), _json)]
