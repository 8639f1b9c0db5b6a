import pytest

from nzero import hookspecs, testing
from nzero.registry import default_registry

REGISTRY = default_registry()


@pytest.mark.parametrize("name", REGISTRY.problems)
def test_problem_conforms(name):
    testing.check_problem(REGISTRY.problems[name])


@pytest.mark.parametrize("name", REGISTRY.ansatzes)
def test_ansatz_conforms(name):
    testing.check_ansatz(REGISTRY.ansatzes[name])


def test_every_hook_is_documented():
    hooks = [hook for name, hook in vars(hookspecs).items() if name.startswith("nzero_")]
    assert len(hooks) >= 4
    assert all(hook.__doc__ for hook in hooks)
