# Means with no harmonic form: three and more pivots (sections 4.4.2, 4.4.3) and Variant V (4.3.5).
title: Mean number of comparisons with three pivots
source: Yao (2020), Theorem 4.23
problem: quicksort
params: {variant: three-pivot}
---
title: Mean number of comparisons with four pivots and {search} search
source: Yao (2020), Section 4.4.3
problem: quicksort
params: {variant: k-pivot, pivots: 4, search: search}
for: {search: [binary, linear]}
---
title: The printed means of Variant V, which use its pivot rule in the first partition only
source: Yao (2020), Section 4.3.5
problem: quicksort
params: {variant: swaps-5, reading: top-level}
