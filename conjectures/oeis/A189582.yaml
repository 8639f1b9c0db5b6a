title: Permutations that move each element by -4, -1, 0, 2 or 3 (A189582)
source: OEIS A189582
problem: banded-matrix
params:
  row: [1, 0, 1, 1]
  column: [1, 1, 0, 0, 1]
  function: permanent
claim: >-
  a(n) = a(n-1) + 2*a(n-3) + 3*a(n-4) + 3*a(n-5) + 11*a(n-6) + 20*a(n-7) - 5*a(n-8) + 12*a(n-9)
  + 4*a(n-10) - 7*a(n-11) - 13*a(n-12) - 11*a(n-13) - 48*a(n-14) + 27*a(n-15) - 38*a(n-16) -
  20*a(n-17) - 21*a(n-18) + 27*a(n-19) + 13*a(n-20) + 44*a(n-21) - 25*a(n-22) + 20*a(n-23) +
  2*a(n-24) + 11*a(n-25) - 15*a(n-26) - 7*a(n-27) - 12*a(n-28) + 5*a(n-29) - 2*a(n-30) - a(n-32)
  + a(n-33) + a(n-34) + a(n-35)
from: 36
