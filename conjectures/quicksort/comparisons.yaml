# Comparisons with one pivot (section 4.2) and with two (section 4.4.1).
title: Mean number of comparisons in Quicksort
source: Yao (2020), Theorem 4.1
problem: quicksort
params: {variant: comparisons}
---
title: Variance of the comparisons in Quicksort
source: Yao (2020), Theorem 4.2
problem: quicksort
params: {variant: comparisons, moment: 2}
---
title: Third central moment of the comparisons in Quicksort
source: Yao (2020), Theorem 4.3
problem: quicksort
params: {variant: comparisons, moment: 3}
---
title: Fourth central moment of the comparisons in Quicksort
source: Yao (2020), Theorem 4.4
problem: quicksort
params: {variant: comparisons, moment: 4}
---
title: Central moment {r} of the comparisons in Quicksort
problem: quicksort
params: {variant: comparisons, moment: r}
for: {r: 5..8}
---
title: Mean number of comparisons with two pivots
source: Yao (2020), Theorem 4.18
problem: quicksort
params: {variant: dual-comparisons}
---
title: Variance of the comparisons with two pivots
source: Yao (2020), Theorem 4.19
problem: quicksort
params: {variant: dual-comparisons, moment: 2}
---
title: Third central moment of the comparisons with two pivots
source: Yao (2020), Theorem 4.20
problem: quicksort
params: {variant: dual-comparisons, moment: 3}
---
title: Fourth central moment of the comparisons with two pivots
source: Yao (2020), Theorem 4.21
problem: quicksort
params: {variant: dual-comparisons, moment: 4}
---
title: One pivot and two give the comparisons the same distribution
source: Yao (2020), Section 4.4.1
problem: quicksort
params: {variant: dual-comparisons, versus: comparisons, kind: distribution}
claim: 0
