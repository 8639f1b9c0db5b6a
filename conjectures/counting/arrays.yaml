title: Binary 3 by n arrays with their columns in lexicographic order
problem: arrays
params:
  height: 3
  alphabet: 2
  running:
    tied: at(tied, -1, 0) != 0 and x(0,0) == x(0,-1)
  rule: at(tied, -1, 0) == 0 or x(0,-1) <= x(0,0)
claim: binomial(n + 7, 7)
---
title: Ternary words in which no repeated letter equals the previous repeated letter
problem: arrays
params:
  alphabet: 3
  running:
    last: Piecewise((x(0,0), x(0,0) == x(-1,0)), (at(last, -1, 0), True))
  rule: x(0,0) != x(-1,0) or x(0,0) != at(last, -1, 0)
---
title: Words of length 5 over 0..n in which no two neighbours sum to n
problem: arrays
params:
  height: 5
  alphabet: n + 1
  rule: x(1,0) == -1 or x(0,0) + x(1,0) != n
claim: (n + 1)*n^4
---
title: The variance of the number of equal neighbours in a binary 2 by n array
problem: arrays
params:
  height: 2
  alphabet: 2
  statistic: equal((0, 1), (1, 0))
  moment: 2
claim: (3n - 2)/4
