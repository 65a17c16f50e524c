"""Matches the tables of a file to a project."""
