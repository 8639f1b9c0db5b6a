title: Spanning trees of the {k} x n grid
source: Yao (2020), Theorems 3.7 to 3.13
problem: spanning-trees
params:
  graph: path(k)
for:
  k: 1..7
ansatz: c-finite
