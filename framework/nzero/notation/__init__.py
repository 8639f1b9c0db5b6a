"""From text to expression trees. The text is data: nothing in it is ever run."""

from nzero.notation.parser import parse

__all__ = ["parse"]
