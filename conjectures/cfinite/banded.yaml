title: A banded determinant, by fitting
source: Yao (2020), section 3.6
problem: banded-matrix
params: {row: [2, 3], column: [2, 4, 5]}
ansatz: c-finite
---
title: A banded {f}, by the scheme of minors
source: Yao (2020), section 3.7
problem: banded-matrix
params: {row: [2, 3], column: [2, 4, 5], function: f}
for:
  f: [determinant, permanent]
ansatz: scheme
---
title: The determinant of the band of Definition 3.19
source: Yao (2020), section 3.6
problem: banded-matrix
params: {row: [1, 2, 3], column: [1, 4]}
---
title: The general pentadiagonal Toeplitz determinant
source: Yao (2020), section 3.7, with symbols
problem: banded-matrix
params: {row: [a, b, c], column: [a, d, e]}
