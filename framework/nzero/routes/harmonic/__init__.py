"""The harmonic route: sequences that are polynomials in harmonic sums, rational in n.

A definition is worked out to its normal form (`forms`), through generating functions (`series`)
where it sums or convolves. A claim is read into the same form (`reading`), and the two are compared
(`space`). `splitting` does this for the moments of divide-and-conquer recurrences, and `family`
for sequences that are polynomials in some parameters.
"""

from nzero.routes.harmonic.family import HarmonicFamily
from nzero.routes.harmonic.forms import Form
from nzero.routes.harmonic.ratio import VARIABLE, Ratio, choose
from nzero.routes.harmonic.reading import Reader
from nzero.routes.harmonic.space import Harmonic, first_order_bound, harmonic_bound

__all__ = [
    "VARIABLE",
    "Form",
    "Harmonic",
    "HarmonicFamily",
    "Ratio",
    "Reader",
    "choose",
    "first_order_bound",
    "harmonic_bound",
]
