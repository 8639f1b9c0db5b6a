# A letter is repeated if it equals the one before it. A repeat may lie any distance from the last
# one, so the rule is not local. The state l/r holds the last letter l and the last repeated letter
# r, or - if there is none yet. Each edge appends one letter.
title: Ternary words in which successive repeated letters never differ by 1
source: OEIS A269488
problem: walks
params:
  start: empty
  offset: 1
  edges:
    empty: [0/-, 1/-, 2/-]
    0/-: [0/0, 1/-, 2/-]
    1/-: [0/-, 1/1, 2/-]
    2/-: [0/-, 1/-, 2/2]
    0/0: [0/0, 1/0, 2/0]
    1/0: [0/0, 2/0]
    2/0: [0/0, 1/0, 2/2]
    0/1: [1/1, 2/1]
    1/1: [0/1, 1/1, 2/1]
    2/1: [0/1, 1/1]
    0/2: [0/0, 1/2, 2/2]
    1/2: [0/2, 2/2]
    2/2: [0/2, 1/2, 2/2]
claim: a(n) = 6*a(n-1) - 9*a(n-2) - 4*a(n-3) + 10*a(n-4) + 4*a(n-5)
