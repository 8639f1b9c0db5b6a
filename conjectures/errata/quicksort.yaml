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
