title: A recurrence for the coefficients of a series in the Motzkin radical (A097332)
source: OEIS A097332
problem: series
params:
  gf: (1+2*x/(1-x+sqrt(1-2*x-3*x^2)))/(1-x)
claim: (n+1)*a(n) - 3*n*a(n-1) + (-n+5)*a(n-2) + 3*(n-2)*a(n-3) = 0
from: 3
