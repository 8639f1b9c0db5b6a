title: Vandermonde's convolution, in three integers
source: Vandermonde
problem: formula
params:
  term: Sum(binomial(r, k)*binomial(s, n - k), (k, 0, n))
claim: binomial(r + s, n)
for: {r: 0..oo, s: 0..oo}
---
title: Summing a column of Pascal's triangle
source: Pascal
problem: formula
params:
  term: Sum(binomial(k, m), (k, 0, n))
claim: binomial(n + 1, m + 1)
for: {m: 0..oo}
---
title: Vajda's identity
source: Vajda
problem: formula
params:
  term: fibonacci(n + i)*fibonacci(n + j) - fibonacci(n)*fibonacci(n + i + j)
claim: (-1)^n*fibonacci(i)*fibonacci(j)
for: {i: -oo..oo, j: -oo..oo}
---
title: Dixon's identity, in three integers
source: Dixon
problem: formula
params:
  term: Sum((-1)^k*binomial(n + p, n + k)*binomial(p + q, p + k)*binomial(q + n, q + k), (k, -n, n))
claim: (n + p + q)!/(n!*p!*q!)
for: {p: 0..oo, q: 0..oo}
