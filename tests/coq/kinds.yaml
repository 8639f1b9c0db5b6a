title: arrays
problem: arrays
params:
  width: 2
  alphabet: 3
  rule: equal(horizontal, vertical) <= 1
  exceptions: 1
  new-values-in-order: true
---
title: walks
problem: walks
params:
  edges: {home: [home, shop], shop: {home: 2}}
  closed: true
claim: 2^n + (-1)^n
---
title: c-finite
problem: recurrence
params:
  equation: a(n) = 2*a(n-1) + fibonacci(n)
  initial: {0: 0}
claim: 2^(n + 1) - fibonacci(n + 3)
---
title: binomial sum
problem: formula
params:
  term: Sum(binomial(n, k)^2, (k, 0, n))
claim: binomial(2*n, n)
---
title: series
problem: series
params:
  gf: (1 - sqrt(1 - 4*t))/(2*t)
claim: (n + 1)*a(n) = (4*n - 2)*a(n-1)
---
title: harmonic
problem: quicksort
params: {variant: comparisons}
claim: 2*(n + 1)*harmonic(n) - 4*n
