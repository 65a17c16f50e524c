"""The mathematics, with no labels, tables or files."""
