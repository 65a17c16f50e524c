"""Writes a report as a Word document that can be edited."""
