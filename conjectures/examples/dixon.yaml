title: Dixon's identity
problem: formula
params:
  term: Sum((-1)^k * binomial(2*n, n + k)^3, (k, -n, n))
claim: (3*n)! / n!^3
