# Sums and recurrences with no claim. nzero finds each recurrence, solves it, and proves both.
title: The factorial number system counts up to (n + 1)! - 1
source: Classical
problem: formula
params:
  term: Sum(j*j!, (j, 1, n))
---
title: The integral of the binomial theorem
source: Classical
problem: formula
params:
  term: Sum(binomial(n, j)*x^(j+1)/(j+1), (j, 0, n))
---
title: A row of binomials, summed with alternating signs
source: Classical
problem: formula
params:
  term: Sum((-1)^j*binomial(x, j), (j, 0, n))
---
title: Alternating squares of binomials
source: A case of Kummer's theorem
problem: formula
params:
  term: Sum((-1)^j*binomial(n, j)^2, (j, 0, n))
---
title: Alternating cubes of binomials
source: Dixon
problem: formula
params:
  term: Sum((-1)^j*binomial(n, j)^3, (j, 0, n))
---
title: The partial sums of the alternating harmonic series
source: Botez and Catalan
problem: formula
params:
  term: Sum((-1)^(j+1)/j, (j, 1, n))
---
title: Permutations with two cycles
source: Stirling's numbers of the first kind
problem: recurrence
params:
  equation: a(n+1) = n*a(n) + (n-1)!
  initial: {1: 0}
