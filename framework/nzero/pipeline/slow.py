"""A plugin whose terms come slowly, as by brute force: use them as they come."""

import time
from contextvars import copy_context

from attrs import evolve

from nzero import progress
from nzero.errors import BadInput
from nzero.kernel import Bound, Sequence
from nzero.pipeline.discover import discover
from nzero.pipeline.summary import summarise
from nzero.pipeline.verify import verify_claim
from nzero.plugin import Ansatz, KnownTerms, Result, Spec

PATIENCE = 20.0  # seconds for the terms of a sequence that has no bound
_FEWEST_TERMS, _MOST_TERMS = 4, 1000  # to guess from on the way
# CPU seconds for those guesses, beside a share of the job's time. Where there is a bound, they
# must leave the time in which it is tested.
_GUESSING, _GUESSING_WITH_BOUND, _SHARE = 0.5, 0.05, 0.2


def gather(spec: Spec, sequence: Sequence, ansatzes: list[Ansatz]) -> None:
    """Make the first terms one by one. Without a bound, stop before they take too long.

    What the terms so far suggest is offered, so that it outlives a job that is stopped.
    """
    if (
        not sequence.doubted
        or sequence.defined_by
        or type(sequence).compute is not Sequence.compute
    ):
        return
    bounded = bool(spec.assume) or any(isinstance(x, Bound) for x in sequence.bounds())
    progress.so_far(_Offer(spec, sequence, ansatzes, bounded))
    if bounded:
        return
    spent = last = 0.0
    for count in range(1, sequence.effort + 1):
        before = time.monotonic()
        if sequence.reach(count) < count:
            return
        took = time.monotonic() - before
        growth = min(max(took / last, 1), count) if last else 1
        spent, last = spent + took, took
        if count >= _FEWEST_TERMS and spent + took * growth > PATIENCE:
            sequence.end_here(f"more than {count} terms would take over {PATIENCE:g} s")
            return


class _Offer:
    """What the terms that a sequence has reached suggest. It makes no further term."""

    def __init__(
        self, spec: Spec, sequence: Sequence, ansatzes: list[Ansatz], bounded: bool
    ) -> None:
        self.spec, self.sequence, self.ansatzes, self.bounded = spec, sequence, ansatzes, bounded
        self.context = copy_context()  # it is asked in the middle of a term, or after the job
        self.began, self.used = time.monotonic(), _FEWEST_TERMS - 1
        self.allowance = _GUESSING_WITH_BOUND if bounded else _GUESSING

    def __call__(self, stopped: bool) -> Result | None:
        affordable = self.allowance + _SHARE * (time.monotonic() - self.began) > 0
        if not (self.used < self.sequence.known <= _MOST_TERMS and (stopped or affordable)):
            return None
        first = self.used < _FEWEST_TERMS  # its time goes on imports, which the job needs too
        self.used, before = self.sequence.known, time.process_time()
        try:
            return self.context.run(self._result)
        except BadInput:  # the whole sequence will give that error, if it is one
            return None
        finally:
            self.allowance -= 0 if first else time.process_time() - before

    def _result(self) -> Result:
        spec, sequence = self.spec, self.sequence
        reached = KnownTerms(sequence.terms(sequence.known), sequence.offset)
        reached.auxiliaries, reached.positive = sequence.auxiliaries, sequence.positive
        start = sequence.offset if spec.start is None else max(spec.start, sequence.offset)
        if spec.claim:
            answer = verify_claim(reached, spec.claim, spec.start, None)
        else:
            answer = discover(reached, self.ansatzes, start)
        result = summarise(spec, reached, answer)
        reason = f"{sequence.known} terms were reached"
        if result.status == "conjectured" and not self.bounded:
            reason += ", and the problem gives no bound"
        if result.status != "refuted":
            answer = evolve(answer, reason=reason)
        return evolve(result, definition=sequence.definition(), answer=answer)
