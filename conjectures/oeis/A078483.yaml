title: A recurrence for the coefficients of an algebraic series in sqrt(1 - 4x) (A078483)
source: OEIS A078483
problem: series
params:
  gf: -2*x/(1-5*x-sqrt(1-4*x)+x*sqrt(1-4*x)+2*x^2)
claim: >-
  n*a(n) + 2*(-5*n+4)*a(n-1) + 3*(11*n-18)*a(n-2) + (-41*n+102)*a(n-3) + (21*n-64)*a(n-4) +
  2*(-2*n+7)*a(n-5) = 0
from: 5
