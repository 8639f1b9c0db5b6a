title: A recurrence for the coefficients of the root of a rational function (A105696)
source: OEIS A105696
problem: series
params:
  gf: (1-x)/sqrt((1-3*x)/(1+x))
claim: n*a(n) + (-3*n+2)*a(n-1) + (-n+2)*a(n-2) + 3*(n-4)*a(n-3) = 0
from: 3
