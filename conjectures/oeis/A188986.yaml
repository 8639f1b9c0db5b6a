title: Binary n x 3 arrays without 0 0 1 along a row or an antidiagonal
source: OEIS A188986
problem: arrays
params:
  width: 3
  alphabet: 2
  rule: avoid([0, 0, 1], horizontal, antidiagonal)
claim: a(n) = 6*a(n-1) + a(n-2) - 4*a(n-3) + 2*a(n-4)
