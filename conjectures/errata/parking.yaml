# The total of all entries of all a-parking functions is printed with the factor a + n - 1, where
# a + n + 1 belongs. Each claim is that total divided by the count.
title: The mean sum that the printed total implies
source: Yao (2020), Section 2.5
problem: parking
params: {statistic: sum, moment: 1, a: a}
claim: >
  (a*n*(a+n-1)*(a+n)^(n-1)/2 - Sum(binomial(n, j)*j!*a*(a+n)^(n-j), (j, 1, n))/2)
  / (a*(a+n)^(n-1))
expect: refuted
---
title: The mean sum that the corrected total implies
source: Yao (2020), Section 2.5, corrected
problem: parking
params: {statistic: sum, moment: 1, a: a}
claim: >
  (a*n*(a+n+1)*(a+n)^(n-1)/2 - Sum(binomial(n, j)*j!*a*(a+n)^(n-j), (j, 1, n))/2)
  / (a*(a+n)^(n-1))
