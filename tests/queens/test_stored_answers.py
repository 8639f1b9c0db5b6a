"""A certificate may hold any right answer, and not only the one that is found today."""

import pytest

import nzero
from nzero.certificate import InvalidCertificate, certificate_of, check_certificate
from nzero.certificate.format import digest

WHITE = [[[0, 0], ["a", 0], ["a", "a"], [0, "a"]]]
DOMAIN = ["0 <= a <= 1", "0 < b <= 1", "c = 2b"]
BLACK = {"quantity": "black-area"}
REFUTED = BLACK | {"claim": "(1 - 2a)^2"}


def point(a, b, c):
    return {"at": {"a": a, "b": b, "c": c}}


def failure(a, b, c, claimed):
    return {"counterexample": point(a, b, c) | {"actual": "0", "claimed": claimed}}


def check(job, answer):
    params = {"white": WHITE, "domain": DOMAIN, "quantity": job.get("quantity", "optimum")}
    keys = {key: job[key] for key in job.keys() & {"claim"}}
    certificate = certificate_of(nzero.prove(problem="queens", params=params, **keys))
    certificate["answer"] |= answer
    return check_certificate(certificate | {"digest": digest(certificate)})


@pytest.mark.parametrize(
    ("job", "answer"),
    [
        ({}, point("1/3", "1/7", "2/7")),
        ({}, point("1/3", "CRootOf(4*x**3 - 1, 0)", "2**(1/3)")),
        ({}, point("1/3", "0", "0") | {"attained": False}),
        ({"claim": "1/8"}, point("1/3", "1/7", "2/7")),
        (BLACK, {"formula": "Max(1 - 2*a, 0)**2"}),
        (REFUTED, failure("7/8", "1/7", "2/7", "9/16")),
    ],
)
def test_another_right_answer_is_valid(job, answer):
    assert check(job, answer).status == ("refuted" if "claim" in job else "proved")


@pytest.mark.parametrize(
    ("job", "answer"),
    [
        ({}, point("1/3 + 10**-60", "1/7", "2/7")),
        ({}, point("1/3", "2", "4")),
        ({}, point("1/3", "1/7", "3/7")),
        ({}, point("1/3", "0", "0")),
        ({}, {"attained": False}),
        ({}, point("1/4", "1", "2") | {"optimum": "1/16"}),
        (BLACK, {"formula": "(1 - 2*a)**2"}),
        (BLACK, {"formula": "Max(1 - 2*a, 0)**2 + (a**2 = 1/2)"}),
        (REFUTED, failure("7/8", "1/7", "2/7", "1/2")),
        (REFUTED, failure("1/2", "1/7", "2/7", "0")),
        (REFUTED, failure("7/8", "0", "0", "9/16")),
        (REFUTED, failure("7/8", "1/7", "3/7", "9/16")),
    ],
)
def test_a_wrong_answer_is_not(job, answer):
    with pytest.raises(InvalidCertificate, match="not what the definition gives"):
        check(job, answer)
