"""From an OEIS entry to a theorem."""
