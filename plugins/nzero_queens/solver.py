"""The largest peaceable armies on a board, by the CP-SAT solver of OR-Tools."""

from concurrent.futures import ThreadPoolExecutor, wait
from itertools import product
from typing import Any

from nzero.plugin import BadInput, Lemma, Step, TooLarge, progress
from nzero_queens.optimum.witness import Ceiling
from nzero_queens.placement import Placement

SOLVER = "CP-SAT (OR-Tools)"

LINES = Lemma(
    "Colouring the lines",
    "There are peaceable armies of m queens each exactly when the rows, columns and diagonals can "
    "be coloured so that m squares have four white lines and m have four black ones. With r white "
    "rows and c white columns, r c >= m. One may assume that r <= c, that r + c <= n, and that the "
    "white rows, and the white columns, read as a binary number, are no more than their reversal.",
    "Give a line the colour of the queens on it, if any. White queens stand where white rows and "
    "columns cross. Exchanging the colours gives r + c <= n; reflecting the board in its diagonal "
    "then gives r <= c; and reflecting it in its two middle lines, which changes neither r nor c, "
    "gives the rest.",
)


def solve(start: Placement) -> tuple[Placement, Ceiling]:
    """Improve a placement until the solver finds that no better one exists."""
    try:
        from ortools.sat.python import cp_model
    except ImportError:
        raise BadInput(
            'the exact value needs OR-Tools: run pip install ".[queens]" in a clone of nzero, '
            "or ask for 'bound: lower'",
            key="size",
        ) from None
    size, best, army = len(start.rows), start, start.score() or 0
    while True:
        progress.report(f"Searching for armies of {army + 1}")
        white = _white_squares(cp_model, size, army + 1)
        if white is None:
            break
        best = Placement.around(size, white)
        army = max(best.score() or 0, army + 1)
    text = (
        f"The upper bound rests on the solver {SOLVER}, which "
        f"reports that there are no peaceable armies of {army + 1}. That search is trusted, not "
        "checked."
    )
    return best, Ceiling(army, Step("solver", text, lemma=LINES))


def _white_squares(cp_model: Any, n: int, army: int) -> list[tuple[int, int]] | None:
    """The white half of two armies of this size, or None if there are none."""
    model = cp_model.CpModel()
    # Whether each line is white.
    rows, columns, falling, rising = (
        [model.new_bool_var("") for _ in range(number)] for number in (n, n, 2 * n - 1, 2 * n - 1)
    )
    white, black = {}, {}
    for x, y in product(range(n), repeat=2):
        white[x, y], black[x, y] = model.new_bool_var(""), model.new_bool_var("")
        for line in (columns[x], rows[y], falling[x + y], rising[y - x + n - 1]):
            model.add_implication(white[x, y], line)
            model.add_implication(black[x, y], ~line)
    model.add(sum(white.values()) >= army)
    model.add(sum(black.values()) >= army)

    counts = [model.new_int_var(0, n, "") for _ in range(2)]
    for lines, number in zip((rows, columns), counts, strict=True):
        model.add(sum(lines) == number)
        model.add(sum((2**i - 2 ** (n - 1 - i)) * line for i, line in enumerate(lines)) <= 0)
    splits = [(r, c) for r in range(n + 1) for c in range(r, n - r + 1)]
    model.add_allowed_assignments(counts, [(r, c) for r, c in splits if r * c >= army])

    # Once the rows and columns are fixed, the linear relaxation usually settles the diagonals.
    model.add_decision_strategy(rows + columns, cp_model.CHOOSE_FIRST, cp_model.SELECT_MAX_VALUE)
    solver = cp_model.CpSolver()
    solver.parameters.search_branching = cp_model.FIXED_SEARCH
    solver.parameters.linearization_level = 2
    solver.parameters.num_workers = 1  # so that the placement is the same on every run
    status = _solved(solver, model)
    if status == cp_model.INFEASIBLE:
        return None
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise TooLarge(f"{SOLVER} gave no answer ({solver.status_name(status)})", key="size")
    return [square for square, held in white.items() if solver.value(held)]


def _solved(solver: Any, model: Any) -> Any:
    """The solver would take Ctrl-C for itself and not give it back, so it runs in a thread."""
    solver.parameters.catch_sigint_signal = False
    with ThreadPoolExecutor(1) as thread:
        search = thread.submit(solver.solve, model)
        try:
            return search.result()
        finally:
            while not search.done():
                solver.stop_search()
                wait([search], 0.05)
