# Swaps in Variants I to IV (section 4.3) and with two pivots (section 4.4.1).
title: Mean number of swaps in Variant I
source: Yao (2020), Theorem 4.5
problem: quicksort
params: {variant: swaps-1}
---
title: Variance of the swaps in Variant I
source: Yao (2020), Theorem 4.6
problem: quicksort
params: {variant: swaps-1, moment: 2}
---
title: Third central moment of the swaps in Variant I
source: Yao (2020), Theorem 4.7
problem: quicksort
params: {variant: swaps-1, moment: 3}
---
title: Fourth central moment of the swaps in Variant I
source: Yao (2020), Theorem 4.8
problem: quicksort
params: {variant: swaps-1, moment: 4}
---
title: Mean number of swaps in Variant II
source: Yao (2020), Theorem 4.9
problem: quicksort
params: {variant: swaps-2}
---
title: Variance of the swaps in Variant II
source: Yao (2020), Theorem 4.10
problem: quicksort
params: {variant: swaps-2, moment: 2}
---
title: Third central moment of the swaps in Variant II
source: Yao (2020), Theorem 4.11
problem: quicksort
params: {variant: swaps-2, moment: 3}
---
title: Fourth central moment of the swaps in Variant II
source: Yao (2020), Theorem 4.12
problem: quicksort
params: {variant: swaps-2, moment: 4}
---
title: Mean number of swaps in Variant III
source: Yao (2020), Theorem 4.13
problem: quicksort
params: {variant: swaps-3}
---
title: Variance of the swaps in Variant III
source: Yao (2020), Theorem 4.14
problem: quicksort
params: {variant: swaps-3, moment: 2}
---
title: Central moment {r} of the swaps in Variant III
problem: quicksort
params: {variant: swaps-3, moment: r}
for: {r: 3..4}
---
title: Mean number of swaps in Variant IV
source: Yao (2020), Theorem 4.16
problem: quicksort
params: {variant: swaps-4}
---
title: Variance of the swaps in Variant IV
source: Yao (2020), Theorem 4.17, corrected
problem: quicksort
params: {variant: swaps-4, moment: 2}
---
title: Central moment {r} of the swaps in Variant IV
problem: quicksort
params: {variant: swaps-4, moment: r}
for: {r: 3..4}
---
title: Mean number of swaps with two pivots
source: Yao (2020), Theorem 4.22
problem: quicksort
params: {variant: dual-swaps}
---
title: Central moment {r} of the swaps with two pivots
problem: quicksort
params: {variant: dual-swaps, moment: r}
for: {r: 2..4}
---
title: Variants I and II have the same mean
source: Yao (2020), Section 4.3.2
problem: quicksort
params: {variant: swaps-2, versus: swaps-1}
claim: 0
---
title: Fifth central moment of the swaps in Variant IV, and ten scaled moments at n = 100
source: Yao (2020), Section 4.5
problem: quicksort
params: {variant: swaps-4, moment: 5, at: 100}
