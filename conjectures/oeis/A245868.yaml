title: Words over 0..7 in which two of any three letters in a row add up to 7
source: OEIS A245868
problem: arrays
params:
  width: 1
  alphabet: 8
  shift: 2
  rule: x(2,0) == -1 or 7 in (x(0,0) + x(1,0), x(0,0) + x(2,0), x(1,0) + x(2,0))
claim: a(n) = 2*a(n-1) + 6*a(n-2) - a(n-3)
