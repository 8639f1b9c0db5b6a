"""Proofs that Coq checks: the report format `.v`.

Each kind of problem gives a `Setting`: its definition in Coq, a table of first terms, and a law
that gives a(n) from earlier values. `claims` derives every statement from that law. `document`
puts the statements, the library in `theories/` and the proofs into one file, and `checking` runs
Coq on it. Nothing here is trusted but the printing of the statements.
"""

from nzero.plugin import Reporter, deferred, hookimpl


@hookimpl
def nzero_reporters() -> list[Reporter]:
    return [Reporter("coq", (".v",), deferred("nzero_coq.export", "render"))]
