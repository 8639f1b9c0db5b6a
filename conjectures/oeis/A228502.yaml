title: Binary n x 4 arrays with a 1 in the corner and no two 1s a king's move apart
source: OEIS A228502
problem: arrays
params:
  width: 4
  alphabet: 2
  corner: 1
  rule: x(0,0) == 0 or count(1, king) == 0
claim: a(n) = 2*a(n-1) + 7*a(n-2) - 2*a(n-3) - 3*a(n-4)
