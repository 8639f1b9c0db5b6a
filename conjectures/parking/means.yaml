title: The mean sum of an a-parking function
source: Yao (2020), Section 2.5
problem: parking
params: {statistic: sum, moment: 1, a: a}
claim: n*(a+n+1)/2 - Sum(n!/((n-j)!*(a+n)^(j-1)), (j, 1, n))/2
---
title: The mean area of an a-parking function
source: Yao (2020), Section 2.5
problem: parking
params: {statistic: area, moment: 1, a: a}
claim: n*(a-2)/2 + Sum(n!/((n-j)!*(a+n)^(j-1)), (j, 1, n))/2
---
# This is (W(n+1) - n)/2, with W(n) Riordan and Sloane's mean total height of a rooted tree.
title: The mean area of a parking function
source: Yao (2020), Theorem 2.7
problem: parking
params: {statistic: area, moment: 1}
claim: -n/2 + (n+1)!/(2*(n+1)^n) * Sum((n+1)^k/k!, (k, 0, n-1))
