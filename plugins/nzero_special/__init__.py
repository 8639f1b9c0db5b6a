"""Special functions, each declared by its defining equation."""
