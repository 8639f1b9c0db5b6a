"""Lattice paths."""
