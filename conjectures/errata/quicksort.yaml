title: Variance of the swaps in Variant IV, as printed
source: Yao (2020), Theorem 4.17
problem: quicksort
params: {variant: swaps-4, moment: 2}
claim: >-
  2n^2 - 215n/12 + 1/12 + (11n + 14)*harmonic(n)
  - (n^2 - 2n - 2)*harmonic(n, 2) - (2n + 2)*harmonic(n)^2
from: 2
expect: refuted
---
title: Variance of the swaps in Variant IV, with the coefficient of H_2 corrected
source: Yao (2020), Theorem 4.17, corrected
problem: quicksort
params: {variant: swaps-4, moment: 2}
claim: >-
  2n^2 - 215n/12 + 1/12 + (11n + 14)*harmonic(n)
  - (n^2 + 2n + 2)*harmonic(n, 2) - (2n + 2)*harmonic(n)^2
from: 2
---
# The printed expansions replace each harmonic number by its limit, which loses terms that do not
# tend to 0. An expansion cannot fail at one n, so the right ones are given as corollaries.
title: Central moment {r} of the comparisons, with its asymptotic expansion corrected
source: Yao (2020), Theorems 4.2 to 4.4, corrected
problem: quicksort
params: {variant: comparisons, moment: r}
for: {r: 2..4}
---
title: The first five printed means of Variant V, as those of its printed recurrence
source: Yao (2020), Section 4.3.5
problem: quicksort
params: {variant: swaps-5, reading: recurrence}
claim: Piecewise((0, n <= 1), (1/2, n == 2), (4/3, n == 3), (20/9, n == 4), (155/48, True))
expect: refuted
---
title: Four pivots as no worse than three
source: Yao (2020), Section 4.4.3
problem: quicksort
params: {variant: k-pivot, pivots: 4, versus: three-pivot}
claim: a(n) = Min(a(n), 0)
expect: refuted
---
title: The true mean with four pivots, which exceeds that with three at n = 4
source: Yao (2020), Section 4.4.3, corrected
problem: quicksort
params: {variant: k-pivot, pivots: 4}
