title: Factorial moment 60 of the area of a parking function
problem: parking
params: {statistic: area, moment: 60, kind: factorial}
