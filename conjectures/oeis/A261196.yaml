title: A recurrence for the coefficients of a nested radical (A261196)
source: OEIS A261196
problem: series
params:
  gf: sqrt(8*x+sqrt(1+64*x^2))
claim: >-
  n*(n-1)*a(n) + (n-1)*(n-2)*a(n-1) + 16*(2*n-3)*(2*n-5)*a(n-2) + 16*(2*n-5)*(2*n-7)*a(n-3) = 0
from: 3
