"""Identities in several integers."""
