"""Lattice paths with any finite set of steps, and the route that proves what a grammar counts."""

from nzero.plugin import Route, hookimpl


@hookimpl
def nzero_routes() -> list[Route]:
    return [Route("grammar", "algebraic series, from a proper system of equations", rank=35)]
