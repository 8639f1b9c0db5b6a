"""What a spec says about the arrays to count."""

from attrs import frozen

from nzero.algebra import Scalar
from nzero.language import Expr, Num
from nzero.plugin import BadInput, param, params
from nzero_arrays.counting import MAX_SHIFT, WEIGHT
from nzero_arrays.neighbours import MEANINGS

MAX_WIDTH = 100
MAX_ALPHABET = 1000


@frozen
class ArrayParams:
    width: int = param(params.integer(1, MAX_WIDTH), "the number of columns; 1 for words", 1)
    alphabet: int = param(params.integer(1, MAX_ALPHABET), "cells take the values 0..alphabet-1")
    rule: Expr = param(
        params.formula(*MEANINGS),
        "what must hold at every cell, where x(i, j) lies i rows down and j columns right",
        Num(1),
    )
    exceptions: int = param(params.integer(0, 1000), "the exact number of cells that break it", 0)
    corner: int | None = param(params.integer(0), "the value of the top left cell", None)
    new_values_in_order: bool = param(
        params.boolean(), "count up to relabelling: values first occur in rising order", False
    )
    wrap: bool = param(params.boolean(), "the last column is next to the first", False)
    weights: tuple[Scalar, ...] | None = param(
        params.list_of(WEIGHT), "a number or symbol for each value, multiplied over the cells", None
    )
    divided_by: int = param(params.integer(1), "2 for half the number of arrays, and so on", 1)
    shift: int = param(params.integer(-MAX_SHIFT, MAX_SHIFT), "a(n) has n + shift rows", 0)
    offset: int | None = param(params.integer(-MAX_SHIFT, MAX_SHIFT), "the first n", None)

    def __attrs_post_init__(self) -> None:
        if self.corner is not None and self.corner >= self.alphabet:
            raise BadInput(f"the corner must be one of 0..{self.alphabet - 1}", key="corner")
        if self.corner and self.new_values_in_order:
            raise BadInput("with new values in order, the corner is 0", key="corner")
        if self.weights is not None and len(self.weights) != self.alphabet:
            raise BadInput(f"give {self.alphabet} weights, one for each value", key="weights")
