title: Spanning trees of {g} times a path
source: Yao (2020), section 3.4, for other layers
problem: spanning-trees
params:
  graph: g
for:
  g: [cycle(4), complete(4), star(4)]
---
title: Spanning trees of the prism over an n-gon
source: Beyond Yao (2020), section 3.4
problem: spanning-trees
params: {graph: path(2), product: cycle}
