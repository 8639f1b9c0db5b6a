title: The recurrence of the Motzkin numbers, found from their equation
problem: series
params:
  equation: F = 1 + t*F + t^2*F^2
---
title: The Motzkin numbers as a sum of Catalan numbers
problem: series
params:
  gf: (1 - t - sqrt(1 - 2*t - 3*t^2)) / (2*t^2)
claim: Sum(binomial(n, 2*k) * catalan(k), (k, 0, floor(n/2)))
