"""Proofs by induction, and of conditions."""
