# Each vertex names its partner: 1 right, 2 left, 3 down, 4 up, 0 none. Partners name each other,
# and a matching is maximal when no two unmatched vertices are adjacent.
title: Maximal matchings of the 3 x n grid
source: OEIS A288028
problem: arrays
params:
  width: 3
  alphabet: 5
  rule: >-
    (x(0,0) == 1) == (x(0,1) == 2) and (x(0,0) == 2) == (x(0,-1) == 1) and
    (x(0,0) == 3) == (x(1,0) == 4) and (x(0,0) == 4) == (x(-1,0) == 3) and
    (x(0,0) != 0 or count(0, horizontal, vertical) == 0)
claim: a(n) = a(n-1) + 5*a(n-2) + 11*a(n-3) + 5*a(n-4) + 14*a(n-5) + 8*a(n-6) + 3*a(n-7)
  - 5*a(n-9) - 11*a(n-10) - a(n-11) + 2*a(n-12) + a(n-15)
