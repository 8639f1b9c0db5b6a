title: The 2 x n grid, by its transfer matrix on set partitions
source: Yao (2020), section 3.2
problem: spanning-trees
params: {graph: path(2), method: partitions}
claim: a(n) = 4*a(n-1) - a(n-2)
---
title: The 3 x n grid, solved from its transfer matrix on set partitions
source: Yao (2020), section 3.2
problem: spanning-trees
params: {graph: path(3), method: partitions}
ansatz: scheme
