"""Multiple sums, and sums that are not hypergeometric."""
