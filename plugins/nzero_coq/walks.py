"""The `walks` problem."""

from nzero.algebra import ONE, Scalar
from nzero.plugin import Result, Sequence
from nzero_coq.automata import counted
from nzero_coq.setting import Setting
from nzero_coq.syntax import Refused, comment, listing, require_known, whole

MAX_EDGES = 5000


def setting(result: Result, sequence: Sequence) -> Setting:
    given = result.spec.params
    require_known(given, {"matrix", "edges", "start", "end", "closed", "shift", "offset"})
    graph = given.matrix or given.edges
    require_known(graph, {"states", "edges"})
    if len(graph.edges) > MAX_EDGES:
        raise Refused(f"the graph has more than {MAX_EDGES:,} edges")
    number = {state: i for i, state in enumerate(graph.states, 1)}

    def entries(rows: tuple[tuple[str | Scalar, ...], ...] | None) -> str:
        """Edges or ends: each has its states, and then a weight."""
        if rows is None:
            rows = tuple((state, ONE) for state in graph.states)
        tuples = ((*(number[s] for s in states), whole(w, "a weight")) for *states, w in rows)
        return f"{listing(tuples)}%Z"

    names = ", ".join(f"{i} is {state}" for state, i in number.items())
    problem = (
        (f"{comment(f'The states: {names}.')}\n" if given.edges else "")
        + "Definition problem : walks := {|\n"
        f"  edges := {entries(graph.edges)};\n"
        f"  starts := {entries(given.start)};\n"
        f"  ends := {entries(given.end)};\n"
        f"  closed := {str(given.closed).lower()} |}}."
    )
    return counted(result, sequence, problem, "walks", 1, "apply (walks_right problem).")
