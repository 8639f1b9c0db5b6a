title: Hamiltonian cycles of the 4 by n grid
source: OEIS A006864
problem: subgraphs
params: {graph: path(4), count: hamiltonian-cycles}
claim: a(n) = 2*a(n-1) + 2*a(n-2) - 2*a(n-3) + a(n-4)
---
title: Perfect matchings of K4 times a path
source: F. Faase, OEIS A003769
problem: subgraphs
params: {graph: complete(4), count: perfect-matchings}
claim: a(n) = 4*a(n-1) + 4*a(n-2) - a(n-3)
---
title: Perfect matchings of the 2 by n torus
source: C. Barker's formula in OEIS A162484
problem: subgraphs
params: {graph: cycle(2), product: cycle, count: perfect-matchings}
claim: 1 + (-1)^n + (1 - sqrt(2))^n + (1 + sqrt(2))^n
---
title: The mean size of an independent set of a ladder
problem: subgraphs
params: {graph: path(2), count: independent-sets, statistic: size}
