title: Peaceable queens on the {k} x {k} board
source: Yao (2020), Section 5.1
problem: queens-board
params:
  size: k
for:
  k: 8..10
