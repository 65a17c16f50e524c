"""The input tables, their checks, and the model that they give."""
