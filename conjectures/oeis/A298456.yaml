title: Binary n x 3 arrays in which each cell agrees with 2 to 6 of its king neighbours
source: OEIS A298456
problem: arrays
params:
  width: 3
  alphabet: 2
  corner: 0
  rule: 2 <= equal(king) <= 6
claim: a(n) = 4*a(n-1) + 10*a(n-2) - 19*a(n-3) - 42*a(n-4) + 17*a(n-5) + 27*a(n-6) - 39*a(n-7)
  + 45*a(n-8) + 75*a(n-9) - 35*a(n-10) - 6*a(n-11) + 6*a(n-12) - 8*a(n-13)
from: 16
