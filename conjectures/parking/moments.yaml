title: Factorial moment {r} of the area of a parking function
source: Yao (2020), Section 2.7
problem: parking
params: {statistic: area, moment: r, kind: factorial}
for: {r: 1..30}
---
title: The variance of the area of a parking function
problem: parking
params: {statistic: area, moment: 2, kind: central}
