"""Subgraphs of a graph times a path or a cycle."""
