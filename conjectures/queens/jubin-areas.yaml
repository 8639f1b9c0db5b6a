title: The black area left by two pentagons, on a cell where it is two pentagons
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
    - a+b-e <= g <= 2a+b-e
    - g <= 2c+d-2f <= b+g
    - b+g <= 1 <= b+c+g
    - 2c+d-2f+g <= 1+a
    - 2a+b <= 2c+d-2f+g
    - c+d+e <= a+b
    - a+b+g <= 1+d+e
  quantity: black-area
claim: >-
  -a - 3d^2/4 + 2g - d - c*d - a*b - f^2 - e^2/2 - 3c^2/2 + 2b*c - 2a*f + 3a*c + 2a*d + 2c*f
  - e*c - e*d + b*e + a*e - b*f + f*d + 3b*d/2 - a^2 - 3b^2/4 - 2g*c + g*d/2 - g*b/2 + a*g + g*f
  - 7g^2/4
