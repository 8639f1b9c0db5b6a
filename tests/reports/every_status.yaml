title: '<b>50%</b> $x_1 \input{no} & Erdős #1 [a](b) *c* | ^~ 中'
source: '</script><img src=x> \end{document}'
problem: formula
params:
  term: Sum(k^3, (k, 1, n))
---
title: Regions of a disc
problem: formula
params:
  term: binomial(n, 4) + binomial(n, 2) + 1
  offset: 1
claim: 2^(n - 1)
expect: refuted
---
title: Regions of a disc, corrected
problem: formula
params:
  term: binomial(n, 4) + binomial(n, 2) + 1
  offset: 1
---
title: Guessed
problem: terms
params:
  values: [0, 1, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144]
---
title: Assumed
problem: terms
params:
  values: [0, 1, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144]
assume: {order: 3}
---
title: Primes
problem: terms
params:
  values: [2, 3, 5, 7, 11, 13, 17, 19]
---
title: True from some point on
problem: formula
params:
  term: Max(n, 3) + Piecewise((1, n < 2 and Mod(n, 2) = 0), (Abs(n - 2) + (n > 1), True))
claim: 2n - 1
---
title: WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW
problem: formula
params:
  term: 10^5000 n + 7^150 x^n + harmonic(3, 2) * 2^n
---
title: The {k} x n grid
problem: spanning-trees
params:
  graph: path(k)
for:
  k: [7, 8]
