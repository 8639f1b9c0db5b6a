title: Spanning trees of the 3 x n king graph (A338532)
source: OEIS A338532
problem: spanning-trees
params: {graph: path(3), product: strong}
claim: a(n) = 95*a(n-1) - 384*a(n-2) + 95*a(n-3) - a(n-4)
from: 5
