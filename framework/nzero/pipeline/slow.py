"""A plugin whose terms come slowly, as by brute force: use them as they come."""

import time

from attrs import evolve

from nzero import progress
from nzero.errors import BadInput
from nzero.kernel import Bound, Sequence
from nzero.pipeline.discover import discover
from nzero.pipeline.summary import summarise
from nzero.pipeline.verify import verify_claim
from nzero.plugin import Ansatz, KnownTerms, Result, Spec

PATIENCE = 20.0  # seconds for the terms of a sequence that has no bound
_FEWEST_TERMS = 4


def gather(spec: Spec, sequence: Sequence, ansatzes: list[Ansatz]) -> None:
    """Make the first terms one by one. Without a bound, stop before they take too long.

    Under a timeout, what the terms so far suggest is offered, so that it outlives the job.
    """
    if (
        not sequence.doubted
        or sequence.defined_by
        or type(sequence).compute is not Sequence.compute
    ):
        return
    if spec.assume or any(isinstance(outcome, Bound) for outcome in sequence.bounds()):
        return
    spent = last = 0.0
    for count in range(1, sequence.effort + 1):
        before = time.monotonic()
        if sequence.reach(count) < count:
            return
        took = time.monotonic() - before
        growth = min(max(took / last, 1), count) if last else 1
        spent, last = spent + took, took
        if count >= _FEWEST_TERMS and progress.may_be_stopped():
            _offer(spec, sequence, ansatzes)
        if count >= _FEWEST_TERMS and spent + took * growth > PATIENCE:
            sequence.end_here(f"more than {count} terms would take over {PATIENCE:g} s")
            return


def _offer(spec: Spec, sequence: Sequence, ansatzes: list[Ansatz]) -> None:
    reached = KnownTerms(sequence.terms(sequence.known), sequence.offset)
    start = sequence.offset if spec.start is None else max(spec.start, sequence.offset)
    try:
        if spec.claim:
            answer = verify_claim(reached, spec.claim, spec.start, None)
        else:
            answer = discover(reached, ansatzes, start)
        result: Result = summarise(spec, reached, answer)
    except BadInput:  # the whole sequence will give that error, if it is one
        return
    reason = f"{sequence.known} terms were reached"
    if result.status == "conjectured":
        reason += ", and the problem gives no bound"
    if result.status != "refuted":
        answer = evolve(answer, reason=reason)
    progress.so_far(evolve(result, definition=sequence.definition(), answer=answer))
