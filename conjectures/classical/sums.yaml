title: The cubes of the partial sums of a row of Pascal's triangle
source: Calkin
problem: formula
params:
  term: Sum(Sum(binomial(n, i), (i, 0, m))^3, (m, 0, n))
claim: (n/2 + 1)*8^n - 3n/4*2^n*binomial(2n, n)
---
title: The Andrews-Paule double sum
source: Andrews and Paule
problem: formula
params:
  term: Sum(binomial(r + s, r)^2*binomial(4n - 2r - 2s, 2n - 2r), (r, 0, n), (s, 0, n))
claim: (2n + 1)*binomial(2n, n)^2
---
title: The Apery numbers are the Legendre transform of the Franel numbers
source: Schmidt; Strehl
problem: formula
params:
  term: Sum(binomial(n, r)*binomial(n + r, r)*binomial(r, s)^3, (s, 0, r), (r, 0, n))
claim: Sum((binomial(n, r)*binomial(n + r, r))^2, (r, 0, n))
---
title: A cyclic product of three binomials
source: Carlitz
problem: formula
params:
  term: Sum(binomial(r + s, r)*binomial(n - r, s)*binomial(n - s, r), (s, 0, n - r), (r, 0, n))
claim: Sum(binomial(2r, r), (r, 0, n))
---
title: Fifth powers of binomials, with harmonic numbers
source: Paule and Schneider
problem: formula
params:
  term: Sum((1 + 5(n - 2r)*harmonic(r))*binomial(n, r)^5, (r, 0, n))
claim: (-1)^n*Sum(binomial(n, r)^2*binomial(n + r, r), (r, 0, n))
---
title: The Legendre transform of the harmonic numbers, with signs
source: Prodinger
problem: formula
params:
  term: Sum((-1)^r*binomial(n, r)*binomial(n + r, r)*harmonic(r), (r, 0, n))
claim: 2*(-1)^n*harmonic(n)
