# Variants that need no code of their own.
title: Moment {r} of the partitioning comparisons with the median of three as pivot
problem: divide-and-conquer
params:
  toll: n - 1
  split: (k - 1)*(n - k)/binomial(n, 3)
  initial: {0: 0, 1: 0, 2: 1}
  moment: r
for: {r: 1..3}
---
title: Moment {r} of the partitioning comparisons when lists of up to 5 entries are left unsorted
problem: divide-and-conquer
params:
  toll: n - 1
  initial: [0, 0, 0, 0, 0, 0]
  moment: r
for: {r: 1..2}
---
title: Moment {r} of the leaves of a random binary search tree
problem: divide-and-conquer
params:
  toll: 0
  initial: {0: 0, 1: 1}
  moment: r
for: {r: 1..4}
