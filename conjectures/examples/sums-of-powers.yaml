title: The sum of the first n cubes
source: Yao (2020), Section 3.1
problem: formula
params:
  term: Sum(k^3, (k, 1, n))
claim: (n*(n + 1)/2)^2
---
title: Faulhaber's sum for the exponent {p}
problem: formula
params:
  term: Sum(k^p, (k, 1, n))
for:
  p: [1, 2, 4, 5, 10]
---
title: An arithmetic-geometric sum
problem: formula
params:
  term: Sum(k*x^k, (k, 0, n))
---
title: Quarter squares
source: OEIS A002620
problem: formula
params:
  term: Sum(floor(k/2), (k, 0, n))
claim: floor(n^2/4)
