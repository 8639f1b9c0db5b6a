title: A recurrence for the coefficients of a series in sqrt(1 + 4x) (A141344)
source: OEIS A141344
problem: series
params:
  gf: (2-sqrt(1+4*x))/(2-x-sqrt(1+4*x))
claim: 3*(n-1)*a(n) + 2*(2*n-11)*a(n-1) + (79-31*n)*a(n-2) + 2*(2*n-5)*a(n-3) = 0
from: 3
