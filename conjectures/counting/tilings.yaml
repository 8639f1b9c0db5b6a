title: Domino tilings of a 2 by n strip are the Fibonacci numbers
problem: tilings
params: {width: 2, tiles: ["##"]}
claim: fibonacci(n + 1)
---
title: Tilings of a 4 by n strip by dominoes and 2 by 2 squares
source: G. Kirchner, OEIS A352432
problem: tilings
params: {width: 4, tiles: ["##", "##/##"]}
claim: a(n) = 3*a(n-1) + 10*a(n-2) - 18*a(n-3) - 14*a(n-4) + 20*a(n-5)
---
title: Tilings of a 4 by 3n strip by L-trominoes
problem: tilings
params: {width: 4, tiles: ["##/#."], length: 3n}
---
title: The variance of the number of vertical dominoes in a 2 by n strip
problem: tilings
params: {width: 2, tiles: ["##"], statistic: vertical, moment: 2}
