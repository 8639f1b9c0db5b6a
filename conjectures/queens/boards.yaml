title: Peaceable queens on the {k} x {k} board
source: Yao (2020), Section 5.1
problem: queens-board
params:
  size: k
for:
  k: 1..7
---
title: Jubin's layout on the {k} x {k} board
source: Yao (2020), Section 5.2
problem: queens-board
params:
  size: k
  bound: lower
for:
  k: [27, 48]
claim: a(n) >= floor(7n^2/48)
