title: Binary n x 2 arrays in which no 1 touches two others, on the triangular lattice
source: OEIS A282856
problem: arrays
params:
  width: 2
  alphabet: 2
  rule: x(0,0) == 0 or count(1, horizontal, vertical, antidiagonal) <= 1
claim: a(n) = a(n-1) + 4*a(n-2) + 3*a(n-3) + a(n-4) + a(n-5)
