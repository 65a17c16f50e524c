"""Convergence and settlement readings, against what the design allows."""
