title: The generating function of the Fibonacci numbers
source: Yao (2020), Section 3.1
problem: recurrence
params:
  equation: a(n) = a(n-1) + a(n-2)
  initial: {0: 0, 1: 1}
claim: {gf: t/(1 - t - t^2)}
---
title: Cassini's identity
problem: formula
params:
  term: fibonacci(n+1)*fibonacci(n-1) - fibonacci(n)^2
claim: (-1)^n
---
title: Binet's formula
problem: formula
params:
  term: fibonacci(n)
claim: (((1 + sqrt(5))/2)^n - ((1 - sqrt(5))/2)^n)/sqrt(5)
---
title: The sum of the squares of the Fibonacci numbers
problem: formula
params:
  term: Sum(fibonacci(k)^2, (k, 0, n))
claim: fibonacci(n)*fibonacci(n+1)
---
title: The Fibonacci numbers convolved with themselves
problem: formula
params:
  term: Sum(fibonacci(k)*fibonacci(n-k), (k, 0, n))
---
title: The binomial transform of the Fibonacci numbers
problem: formula
params:
  term: Sum(binomial(n, k)*fibonacci(k), (k, 0, n))
claim: fibonacci(2n)
