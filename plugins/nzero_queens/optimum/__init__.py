"""The `optimum` route: statements about functions of real parameters, and about optima.

A `Family` is two functions on a polytope. Its definition splits the polytope into cells on which
both are quadratics (`chambers`), so N0 exact values fix them there (`family`). From the cells
come formulas (`piecewise`) and the maximum of the smaller function (`maximin`, `critical`,
`optimum`). `witness` is for maxima over finite sets.
"""
