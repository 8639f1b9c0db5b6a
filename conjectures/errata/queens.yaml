# For a < 1/2 there is a second black triangle.
title: The black area left by a corner triangle, as printed
source: Yao (2020), Section 5.3.3
problem: queens
params:
  white:
    - [[0, 0], [0, a], [a, a]]
  domain: [0 <= a <= 1]
  quantity: black-area
claim: (1-a)^2/2
expect: refuted
---
title: The black area left by a corner triangle, corrected
source: Yao (2020), Section 5.3.3
problem: queens
params:
  white:
    - [[0, 0], [0, a], [a, a]]
  domain: [0 <= a <= 1]
  quantity: black-area
claim: (1-a)^2/2 + Max(1-2a, 0)^2/2
---
# The formula is printed without its range.
title: The black area left by a corner hexagon, as printed
source: Yao (2020), Section 5.3.4
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a+b, b], [a+b, b+c], [d, b+c], [0, b+c-d]]
  domain: [a >= 0, b >= 0, c >= 0, 0 <= d <= a+b <= 1, d <= b+c <= 1]
  quantity: black-area
claim: (1-a-b-c)^2/2 + (1-a-2b-c+d)^2/2
expect: refuted
---
title: The black area left by a corner hexagon, corrected
source: Yao (2020), Section 5.3.4
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a+b, b], [a+b, b+c], [d, b+c], [0, b+c-d]]
  domain: [a >= 0, b >= 0, c >= 0, 0 <= d <= a+b <= 1, d <= b+c <= 1]
  quantity: black-area
claim: Max(1-a-b-c, 0)^2/2 + Max(1-a-2b-c+d, 0)^2/2
---
# The point a = c = d = 1/2, b = 0 is a saddle: hexagons within 0.001 of it do better.
title: The best triangle as a local maximum among hexagons, as printed
source: Yao (2020), Section 5.3.4
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a+b, b], [a+b, b+c], [d, b+c], [0, b+c-d]]
  domain: [0.499 <= a <= 0.501, 0 <= b <= 0.001, 0.499 <= c <= 0.501, 0.499 <= d <= a, d <= c]
claim: 1/8
expect: refuted
---
title: The best hexagon near the best triangle, corrected
source: Yao (2020), Section 5.3.4
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a+b, b], [a+b, b+c], [d, b+c], [0, b+c-d]]
  domain: [0.499 <= a <= 0.501, 0 <= b <= 0.001, 0.499 <= c <= 0.501, 0.499 <= d <= a, d <= c]
---
# The formula is offered for this range, but fails where s > 3a.
title: The black area left by two squares, as printed
source: Yao (2020), Section 5.4.1
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a, a], [0, a]]
    - [[s, 0], [s+a, 0], [s+a, a], [s, a]]
  domain: [a = 0.23, 0.24 <= s <= 0.76]
  quantity: black-area
claim: (s-a)(1-s-a) + (s-a)^2/4 + Max(1-s-2a, 0)^2 + Max(s-2a, 0)*(1-s-a)
expect: refuted
---
title: The black area left by two squares, corrected
source: Yao (2020), Section 5.4.1
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a, a], [0, a]]
    - [[s, 0], [s+a, 0], [s+a, a], [s, a]]
  domain: [a >= 0, a <= s <= 1-a]
  quantity: black-area
claim: >-
  (s-a)(1-s-a) + (s-a)^2/4 + Max(1-s-2a, 0)^2 + Max(s-2a, 0)*(1-s-a)
  + 3*Max(s-3a, 0)^2/4
---
# The formula is printed without its range, which is a >= 1/3.
title: The black area left by two mirrored triangles, as printed
source: Yao (2020), Section 5.4.2
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a, a]]
    - [[1-a, 0], [1, 0], [1-a, a]]
  domain: [0 <= a <= 1/2]
  quantity: black-area
claim: 1/4 - a^2
expect: refuted
---
title: The black area left by two mirrored triangles, corrected
source: Yao (2020), Section 5.4.2
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a, a]]
    - [[1-a, 0], [1, 0], [1-a, a]]
  domain: [0 <= a <= 1/2]
  quantity: black-area
claim: 1/4 - a^2 + Max(1-3a, 0)^2/2 + Max(1-4a, 0)^2/4
---
# The leading factor a should be 2.
title: The black area left by a square and a triangle, as printed
source: Yao (2020), Section 5.4.3
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a, a], [0, a]]
    - [[s, 0], [s+a, 0], [s+a, a]]
  domain: [1/4 <= a <= 0.28, 0.28 <= s <= 0.72]
  quantity: black-area
claim: a*(s-a)(1-s-a) + (s-a)^2/4 + Max(1-s-2a, 0)^2
expect: refuted
---
title: The black area left by a square and a triangle, corrected
source: Yao (2020), Section 5.4.3
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a, a], [0, a]]
    - [[s, 0], [s+a, 0], [s+a, a]]
  domain: [a >= 0, a <= s <= 1-a]
  quantity: black-area
claim: 2(s-a)(1-s-a) + (s-a)^2/4 + Max(1-s-2a, 0)^2 + 3*Max(s-3a, 0)^2/4
---
# The printed area is right, but no s near the printed one attains it.
title: The best square and triangle at s = 0.4956..., as printed
source: Yao (2020), Section 5.4.3
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a, a], [0, a]]
    - [[s, 0], [s+a, 0], [s+a, a]]
  domain: [a >= 0, a <= s <= 1-a, 0.495 <= s <= 0.496]
claim: 636/121 - 96*sqrt(42)/121
expect: refuted
---
title: The best square and triangle, corrected to s = (28 + 2 sqrt(42))/77
source: Yao (2020), Section 5.4.3
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a, a], [0, a]]
    - [[s, 0], [s+a, 0], [s+a, a]]
  domain: [a >= 0, a <= s <= 1-a]
claim: 636/121 - 96*sqrt(42)/121
