# Recurrences that are not linear, and sums that are not hypergeometric. Each is proved by induction.
title: Segner's recurrence gives the Catalan numbers
source: Segner
problem: recurrence
params:
  equation: a(n) = Sum(a(k)*a(n-1-k), (k, 0, n-1))
  initial: {0: 1}
---
title: The generating function of the Motzkin numbers, from their convolution
source: Motzkin
problem: recurrence
params:
  equation: a(n) = a(n-1) + Sum(a(k)*a(n-2-k), (k, 0, n-2))
  initial: {0: 1}
claim: {gf: (1 - t - sqrt(1 - 2t - 3t^2))/(2t^2)}
---
title: Lyness's recurrence has period 5
source: Lyness
problem: recurrence
params:
  equation: a(n+1)*a(n-1) = a(n) + 1
  initial: {1: u, 2: v}
claim: a(n+5) = a(n)
---
title: Dana Scott's sequence has a linear recurrence
source: Dana Scott
problem: recurrence
params:
  equation: a(n)*a(n-4) = a(n-1)*a(n-3) + a(n-2)
  initial: {1: 1, 2: 1, 3: 1, 4: 1}
---
title: Each Fermat number is 2 more than the product of those before it
source: Goldbach
problem: recurrence
params:
  equation: a(n) = 2 + Product(a(k), (k, 0, n-1))
  initial: {0: 3}
claim: 2^(2^n) + 1
---
title: Squaring and taking away 2 doubles the index of a Lucas number
source: Lucas
problem: recurrence
params:
  equation: a(n) = a(n-1)^2 - 2
  initial: {1: 3}
claim: lucas(2^n)
---
title: The partial sums of Millin's series
source: Millin
problem: formula
params:
  term: Sum(1/fibonacci(2^k), (k, 0, n))
  offset: 1
claim: 3 - fibonacci(2^n - 1)/fibonacci(2^n)
---
title: Each number has one binary expansion
source: Euler
problem: formula
params:
  term: Product(1 + x^(2^k), (k, 0, n-1))
claim: (1 - x^(2^n))/(1 - x)
