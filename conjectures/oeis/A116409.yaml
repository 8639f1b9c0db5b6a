title: A recurrence for the coefficients of a series in the Motzkin radical (A116409)
source: OEIS A116409
problem: series
params:
  gf: (1-x-2*x^2+sqrt(1-2*x-3*x^2))/(2*(1-x)*(1-2*x-3*x^2))
claim: n*a(n) + 2*(-3*n+2)*a(n-1) + 2*(4*n-5)*a(n-2) + 6*(n-2)*a(n-3) + 9*(-n+2)*a(n-4) = 0
from: 4
