title: Spanning trees of the {k} x n grid, by vertical edges
source: Yao (2020), Theorems 3.14 to 3.16
problem: spanning-trees
params:
  graph: path(k)
  weight: v
for:
  k: 2..4
---
title: Spanning trees of the 5 x n grid, by vertical edges
source: Beyond Yao (2020), section 3.5, which stops at width 4
problem: spanning-trees
params: {graph: path(5), weight: v}
---
title: Vertical edges in a spanning tree of the 2 x n grid, moment {r}
source: Yao (2020), Theorem 3.17
problem: spanning-trees
params:
  graph: path(2)
  moment: r
for:
  r: 1..4
