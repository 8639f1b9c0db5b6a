title: A recurrence for an Apéry-like alternating sum (A219692)
source: OEIS A219692
problem: formula
params:
  term: >-
    Sum((-1)^j * binomial(n, j) * binomial(2*j, j) * binomial(2*n - 2*j, n - j)
    * (binomial(2*n - 3*j - 1, n) + binomial(2*n - 3*j, n)), (j, 0, floor(n/3)))
claim: n^3*a(n) - 2*(2*n-1)*(7*n^2-7*n+3)*a(n-1) + 12*(4*n-5)*(n-1)*(4*n-3)*a(n-2) = 0
from: 3
