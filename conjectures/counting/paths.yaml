title: Dyck paths are counted by the Catalan numbers
source: OEIS A000108
problem: paths
params: {steps: {U: 1, D: -1}, length: 2n}
claim: catalan(n)
---
title: Motzkin paths
source: OEIS A001006
problem: paths
params: {steps: {U: 1, H: 0, D: -1}}
claim: (n + 2)*a(n) = (2n + 1)*a(n-1) + 3*(n - 1)*a(n-2)
---
title: Schröder paths
source: OEIS A006318
problem: paths
params: {steps: {U: 1, H: [2, 0], D: -1}, length: 2n}
claim: (n + 1)*a(n) = 3*(2n - 1)*a(n-1) - (n - 2)*a(n-2)
---
title: Dyck paths with no hill are counted by Fine's numbers
source: OEIS A000957
problem: paths
params: {steps: {U: 1, D: -1}, length: 2n, avoid: [UD if h == 0]}
claim: 2*a(n) + a(n-1) = catalan(n)
---
title: Dyck paths of height at most 3
source: OEIS A001519
problem: paths
params: {steps: {U: 1, D: -1}, length: 2n, ceiling: 3}
claim: fibonacci(2n - 1)
---
title: The mean number of returns of a Dyck path
problem: paths
params: {steps: {U: 1, D: -1}, length: 2n, statistic: D if h == 1}
claim: 3n/(n + 2)
