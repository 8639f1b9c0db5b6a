# The chords between n + 1 points in general position cut a disc into 1, 2, 4, 8, 16, ... regions.
title: The regions of a disc do not go on doubling
source: OEIS A000127
problem: formula
params:
  term: 1 + binomial(n+1, 2) + binomial(n+1, 4)
claim: 2^n
expect: refuted
