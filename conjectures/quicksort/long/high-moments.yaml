title: Central moment {r} of the comparisons in Quicksort
problem: quicksort
params: {variant: comparisons, moment: r}
for: {r: [12, 16, 20]}
---
title: Central moment 8 of {variant}
problem: quicksort
params: {variant: variant, moment: 8}
for: {variant: [swaps-1, swaps-2, swaps-3, swaps-4, dual-swaps]}
