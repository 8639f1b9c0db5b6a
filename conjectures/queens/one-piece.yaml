title: The black area left by a corner rectangle
source: Yao (2020), Section 5.3.1
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a, b], [0, b]]
  domain: [0 <= a <= 1, 0 <= b <= 1]
  quantity: black-area
claim: Max(1-a-b, 0)^2
---
title: The best corner rectangle
source: Yao (2020), Section 5.3.1
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a, b], [0, b]]
  domain: [0 <= a <= 1, 0 <= b <= 1]
claim: 1/9
---
title: The black area left by a corner parallelogram
source: Yao (2020), Section 5.3.2
problem: queens
params:
  white:
    - [[0, 0], [a, a], [a, a+b], [0, b]]
  domain: [a >= 0, b >= 0, a+b <= 1]
  quantity: black-area
claim: Max(1-a-b, 0)^2
---
title: The best corner parallelogram
source: Yao (2020), Section 5.3.2
problem: queens
params:
  white:
    - [[0, 0], [a, a], [a, a+b], [0, b]]
  domain: [a >= 0, b >= 0, a+b <= 1]
claim: 1/9
---
title: The best corner triangle
source: Yao (2020), Section 5.3.3
problem: queens
params:
  white:
    - [[0, 0], [0, a], [a, a]]
  domain: [0 <= a <= 1]
claim: 1/8
---
title: The white area of a corner hexagon
source: Yao (2020), Section 5.3.4
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a+b, b], [a+b, b+c], [d, b+c], [0, b+c-d]]
  domain: [a >= 0, b >= 0, c >= 0, 0 <= d <= a+b <= 1, d <= b+c <= 1]
  quantity: white-area
claim: (a+b)*(b+c) - (b^2 + d^2)/2
---
title: The best corner hexagon
source: Yao (2020), Section 5.3.4
problem: queens
params:
  white:
    - [[0, 0], [a, 0], [a+b, b], [a+b, b+c], [d, b+c], [0, b+c-d]]
  domain: [a >= 0, b >= 0, c >= 0, 0 <= d <= a+b <= 1, d <= b+c <= 1]
claim: (2 - sqrt(3))/2
