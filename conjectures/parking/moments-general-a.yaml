title: Factorial moment {r} of the area of an a-parking function
source: Yao (2020), Section 2.7
problem: parking
params: {statistic: area, moment: r, kind: factorial, a: a}
for: {r: 1..10}
