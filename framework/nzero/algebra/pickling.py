"""Importing this module lets FLINT's rational polynomials travel between processes."""

import copyreg
from typing import Any

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly


def _rebuilt(names: tuple[str, ...], ordering: str, terms: dict[Any, Any]) -> fmpq_mpoly:
    return fmpq_mpoly_ctx.get(names, ordering).from_dict(terms)


def _spelt(p: fmpq_mpoly) -> tuple[Any, ...]:
    return _rebuilt, (p.context().names(), p.context().ordering().value, p.to_dict())


copyreg.pickle(fmpq_poly, lambda p: (fmpq_poly, (p.coeffs(),)))
copyreg.pickle(fmpq_mpoly, _spelt)
