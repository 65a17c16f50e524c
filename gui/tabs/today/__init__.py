"""The Today tab: the form for a face, its decision, and its record."""
