title: A recurrence for a sum of squared binomials times hypergeometric polynomials (A344502)
source: OEIS A344502
problem: formula
params:
  term: Sum(binomial(n, k)^2*hyper([(k - n)/2, (k - n + 1)/2], [k + 2], 4), (k, 0, n))
claim: >-
  -4*(3035*n-11997)*(2*n+1)*(n+1)*a(n) + 2*(153546*n^3-490325*n^2-62942*n+71982)*a(n-1) +
  2*(-452090*n^3+1745622*n^2-1405285*n-226200)*a(n-2) - 2*(n-2)*(83741*n^2-200458*n-19650)*a(n-3)
  - 3*(n-2)*(n-3)*(46423*n+6938)*a(n-4) = 0
from: 4
