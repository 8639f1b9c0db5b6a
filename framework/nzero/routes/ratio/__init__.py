"""Ratios of C-finite sequences, such as a resistance or a mean. They are seldom C-finite."""

from nzero.routes.ratio.space import Quotients, RatioSequence
from nzero.routes.ratio.statement import Ratio

__all__ = ["Quotients", "Ratio", "RatioSequence"]
