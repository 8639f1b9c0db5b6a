# The quickest proofs that have, between them, every kind of witness.
title: Tridiagonal
problem: banded-matrix
params: {row: [3, 1], column: [3, 2]}
---
title: Lucas
problem: formula
params: {term: "Sum(lucas(k), (k, 0, n))"}
claim: lucas(n + 2) - 1
---
title: Squares
problem: formula
params: {term: "Sum(binomial(n, k)^2, (k, 0, n))"}
claim: binomial(2*n, n)
---
title: Trinomial
problem: formula
params: {term: "[x^n] (1 + x + x^2)^n"}
claim: n*a(n) = (2*n - 1)*a(n - 1) + 3*(n - 1)*a(n - 2)
---
title: Root
problem: series
params: {gf: 1/sqrt(1 - 4*t)}
claim: n*a(n) = (4*n - 2)*a(n - 1)
---
title: Double
problem: formula
params: {term: "Sum(Sum(binomial(n, j), (j, 0, k)), (k, 0, n))"}
claim: (n + 2)*2^(n - 1)
---
title: Variance
problem: quicksort
params: {moment: 2}
---
title: Ladder
problem: spanning-trees
params: {graph: path(2), count: resistance}
---
title: Area
problem: parking
params: {statistic: area, a: a, moment: 2, kind: factorial}
---
title: Count
problem: parking
params: {statistic: count, a: 2}
---
title: Dyck
problem: paths
params: {steps: {U: 1, D: -1}, length: 2*n}
---
title: Addition
problem: formula
params: {term: fibonacci(n + m + 1)}
for: {m: 0..oo}
claim: fibonacci(n)*fibonacci(m) + fibonacci(n + 1)*fibonacci(m + 1)
---
title: Column
problem: formula
params: {term: "Sum(binomial(k + m, k), (k, 0, n))"}
for: {m: 0..oo}
claim: binomial(n + m + 1, n)
---
title: Strip
problem: queens
params:
  white: [[[0, 0], [a, 0], [a, b], [0, b]]]
  domain: [0 <= a <= 1, 0 <= b <= 1]
---
title: Cubes
problem: formula
params: {term: "Sum(1/k^3, (k, 1, n))"}
claim: a(n) < 3/2
---
title: Quotient
problem: formula
params: {term: (6n)!*n!}
claim: Mod(a(n), (3n)!*(2n)!^2) = 0
---
title: Even
problem: recurrence
params: {equation: a(n) = n*a(n-1) + 2, initial: {0: 2}}
claim: Mod(a(n), 2) = 0
---
title: Five
problem: recurrence
params: {equation: a(n+1)*a(n-1) = a(n) + 1, initial: {1: p, 2: q}}
claim: a(n+5) = a(n)
---
title: Doubling
problem: formula
params: {term: "Product(1 + 3^(2^k), (k, 0, n-1))"}
claim: (3^(2^n) - 1)/2
---
title: Positive
problem: recurrence
params: {equation: a(n) = 4*a(n-1) - 5*a(n-2) + 3*a(n-3), initial: {0: 1, 1: 2, 2: 4}}
claim: a(n) > 0
---
title: Section
problem: formula
params: {term: "[x^(2*n)] 1/sqrt(1 - 4*x)"}
claim: binomial(4*n, 2*n)
