"""Collapse: the multistate cloud Bayesian network."""
