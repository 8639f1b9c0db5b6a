"""Special functions, each declared by its defining equation. docs/functions.md lists them."""

from nzero.plugin import Function, hookimpl


@hookimpl
def nzero_functions() -> list[Function]:
    from nzero_special import analytic, factorials, hypergeometric, numbers, operations, orthogonal

    modules = factorials, numbers, orthogonal, hypergeometric, analytic, operations
    return [function for module in modules for function in module.FUNCTIONS]
