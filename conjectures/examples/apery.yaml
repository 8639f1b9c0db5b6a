title: Apéry's recurrence
problem: formula
params:
  term: Sum(binomial(n, k)^2 * binomial(n + k, k)^2, (k, 0, n))
claim: n^3*a(n) = (34*n^3 - 51*n^2 + 27*n - 5)*a(n-1) - (n-1)^3*a(n-2)
---
title: The recurrence of Apéry's numbers for zeta(2), found from the sum
problem: formula
params:
  term: Sum(binomial(n, k)^2 * binomial(n + k, k), (k, 0, n))
