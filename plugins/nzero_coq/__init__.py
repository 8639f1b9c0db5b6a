"""Proofs that Coq checks."""
