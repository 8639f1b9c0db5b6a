title: The best two equal squares
source: Yao (2020), Section 5.4.1
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a, a], [0, a]]
    - [[s, 0], [s+a, 0], [s+a, a], [s, a]]
  domain: [a >= 0, a <= s <= 1-a]
claim: 289/81 - 19*sqrt(217)/81
---
title: The black area left by two triangles that face the same way, for s <= 3a
source: Yao (2020), Section 5.4.2
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a, a]]
    - [[s, 0], [s+a, 0], [s+a, a]]
  domain: [a >= 0, a <= s <= 1-a, s <= 3a]
  quantity: black-area
claim: 2(s-a)(1-s-a) + (s-a)^2/2 + (1-s-a)^2/2 + Max(1-s-2a, 0)^2/2
---
title: The best two triangles that face the same way
source: Yao (2020), Section 5.4.2
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a, a]]
    - [[s, 0], [s+a, 0], [s+a, a]]
  domain: [a >= 0, a <= s <= 1-a]
claim: 3/4 - 3*sqrt(3)/8
---
title: The best two mirrored triangles
source: Yao (2020), Section 5.4.2
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a, a]]
    - [[1-a, 0], [1, 0], [1-a, a]]
  domain: [0 <= a <= 1/2]
claim: 1/8
---
title: The best square and triangle
source: Yao (2020), Section 5.4.3
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a, a], [0, a]]
    - [[s, 0], [s+a, 0], [s+a, a]]
  domain: [a >= 0, a <= s <= 1-a]
claim: 636/121 - 96*sqrt(42)/121
---
title: The black area left by three evenly spread squares
source: Yao (2020), Section 5.5
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a, a], [0, a]]
    - [[(1-a)/2, 0], [(1+a)/2, 0], [(1+a)/2, a], [(1-a)/2, a]]
    - [[1-a, 0], [1, 0], [1, a], [1-a, a]]
  domain: [0 <= a <= 1/3]
  quantity: black-area
---
# The thesis estimates the side as about 1/6.
title: The best three evenly spread squares
source: Yao (2020), Section 5.5
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a, a], [0, a]]
    - [[(1-a)/2, 0], [(1+a)/2, 0], [(1+a)/2, a], [(1-a)/2, a]]
    - [[1-a, 0], [1, 0], [1, a], [1-a, a]]
  domain: [0 <= a <= 1/3]
---
# The thesis proposes this family and leaves it open.
title: The best two squares of any sizes
source: Yao (2020), Section 5.5
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a, a], [0, a]]
    - [[s, 0], [s+b, 0], [s+b, b], [s, b]]
  domain: [0 <= a <= s, b >= 0, s+b <= 1]
