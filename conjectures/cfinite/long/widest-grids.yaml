title: Spanning trees of the {k} x n grid
source: Beyond Yao (2020), section 3.4, which stops at width 7
problem: spanning-trees
params:
  graph: path(k)
for:
  k: 11..12
ansatz: c-finite
