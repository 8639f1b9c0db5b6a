title: The number of parking functions
source: Yao (2020), Theorem 2.2
problem: parking
params: {statistic: count}
claim: (n+1)^(n-1)
---
# By the bijection nzero_parking.to_forest, this also counts the forests on a + n labelled
# vertices with the roots 1..a.
title: The number of a-parking functions, and of labelled forests with a given roots
source: Yao (2020), Theorems 2.5 and 2.6
problem: parking
params: {statistic: count, a: a}
claim: a*(a+n)^(n-1)
