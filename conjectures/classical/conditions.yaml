# Inequalities and congruences.
title: The central binomial coefficient, from above and below
source: Classical; bounds of this kind are used in Erdős's proof of Bertrand's postulate
problem: formula
params:
  term: binomial(2n, n)
claim: 4^n/(2*sqrt(n)) <= a(n) <= 4^n/sqrt(3n + 1)
from: 1
---
title: The harmonic series gains at least a half when its length doubles
source: Oresme
problem: formula
params: {term: harmonic(n)}
claim: a(2n) - a(n) >= 1/2
from: 1
---
title: The sum of the reciprocal squares stays below 2
source: Jacob Bernoulli
problem: formula
params:
  term: Sum(1/k^2, (k, 1, n))
claim: a(n) < 2
---
title: The Fibonacci numbers grow at least as fast as the golden ratio
source: Lamé's bound for Euclid's algorithm
problem: formula
params: {term: fibonacci(n)}
claim: a(n) >= ((1 + sqrt(5))/2)^(n-2)
from: 1
---
title: The Catalan numbers are log-convex
source: Classical
problem: formula
params: {term: catalan(n)}
claim: a(n)^2 < a(n-1)*a(n+1)
---
title: Chebyshev's quotient of factorials is an integer
source: Chebyshev
problem: formula
params:
  term: (30n)!*n!
claim: Mod(a(n), (15n)!*(10n)!*(6n)!) = 0
---
title: The derangements change their sign modulo {m} after {m} steps
source: Classical
problem: recurrence
params:
  equation: a(n) = n*a(n-1) + (-1)^n
  initial: {0: 1}
claim: Mod(a(n+m) + a(n), m) = 0
for: {m: [3, 7]}
