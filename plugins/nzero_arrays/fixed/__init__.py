"""Arrays of fixed size over an alphabet that grows with n.

Take the words x y z over 0..n with x + y != 2z. They are lattice points of a cube, and the rule
can change its truth only at the *wall* x + y = 2z. The walls and the faces of the cube meet in
*vertices*, such as (n, 0, n/2). Their denominators have the least common multiple 2, the *period*.
So the count is a polynomial of degree at most 3 for even n, and another for odd n (Ehrhart). A
constant in a wall can make a vertex cross it at some n, and then this holds from a later *start*.

`program` writes the spec out cell by cell, `enumeration` counts what it accepts, `walls` finds the
walls, and `vertices` the period and the start. docs/proofs/fixed-arrays.md proves each step.
"""
