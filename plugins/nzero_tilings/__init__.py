"""Tilings of a strip by polyominoes."""
