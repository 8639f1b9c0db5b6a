title: The white area of two pentagons
source: Yao (2020), Lemma 5.2
problem: queens
params:
  white:
    - [[0, 0], [a, a], [a, a+b-e], [a-e, a+b-e], [0, b]]
    - [[g, 0], [g+c, 0], [g+c, c-2f+d], [g+c-f, c-f+d], [g, d]]
  domain:
    - 0 <= e <= a <= g
    - e <= b
    - 0 <= f <= c
    - d >= 0
    - c-2f+d >= 0
    - g+c <= 1
    - a+b-e <= 1
    - c-f+d <= 1
  quantity: white-area
claim: a*b - e^2/2 + c*d + c^2/2 - f^2
---
# The thesis argues from one area polynomial. This covers the whole domain.
title: Jubin's layout is the best of all two-pentagon layouts
source: Yao (2020), Theorem 5.3
problem: queens
params:
  white:
    - [[0, 0], [a, a], [a, a+b-e], [a-e, a+b-e], [0, b]]
    - [[g, 0], [g+c, 0], [g+c, c-2f+d], [g+c-f, c-f+d], [g, d]]
  domain:
    - 0 <= e <= a <= g
    - e <= b
    - 0 <= f <= c
    - d >= 0
    - c-2f+d >= 0
    - g+c <= 1
    - a+b-e <= 1
    - c-f+d <= 1
claim: 7/48
