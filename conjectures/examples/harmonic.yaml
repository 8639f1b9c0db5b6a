title: The sum of the squared harmonic numbers
problem: formula
params:
  term: Sum(harmonic(k)^2, (k, 1, n))
---
title: The sum of k H(k)
problem: formula
params:
  term: Sum(k*harmonic(k), (k, 1, n))
claim: n*(n + 1)/2*harmonic(n + 1) - n*(n + 1)/4
---
title: The convolution of the harmonic numbers with themselves
problem: formula
params:
  term: Sum(harmonic(k)*harmonic(n - k), (k, 0, n))
---
title: The first-order recurrence of Quicksort's mean
problem: recurrence
params:
  equation: n*a(n) = (n + 1)*a(n-1) + 2*(n - 1)
  initial: {0: 0}
