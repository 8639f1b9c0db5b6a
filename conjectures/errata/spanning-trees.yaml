title: The resistance as printed, trees over forests
source: Yao (2020), section 3.4
problem: spanning-trees
params: {graph: path(2), count: resistance}
claim: trees/forests
expect: refuted
---
title: The resistance corrected, forests over trees; Doyle's upper bound needs n >= 2
source: Yao (2020), section 3.4, corrected
problem: spanning-trees
params: {graph: path(2), count: resistance}
claim: forests/trees
---
# The printed value, (sqrt(3) n - 1)^(-3), is positive. The corollary gives -(sqrt(3) n - 1)^(-3/2).
title: The skewness of the vertical edges, of which the thesis prints the square
source: Yao (2020), Theorem 3.17, corrected
problem: spanning-trees
params: {graph: path(2), moment: 3}
