"""The chapters of the report on the whole tunnel."""
