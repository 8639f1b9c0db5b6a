title: Two-forests of the {k} x n grid, and the factor C_{k}
source: Yao (2020), section 3.4
problem: spanning-trees
params:
  graph: path(k)
  count: two-forests
for:
  k: 2..4
---
title: Resistance between opposite corners of the {k} x n grid
source: Yao (2020), section 3.4, with Doyle's bounds
problem: spanning-trees
params:
  graph: path(k)
  count: resistance
for:
  k: 2..4
---
title: Resistance of a ladder, in closed form
source: Beyond Yao (2020), section 3.4
problem: spanning-trees
params: {graph: path(2), count: resistance}
claim: n/2 - 1 + sqrt(3)/2 * ((2 + sqrt(3))^n + 1)/((2 + sqrt(3))^n - 1)
