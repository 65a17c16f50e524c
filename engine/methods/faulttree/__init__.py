"""The likelihood of an inrush: a fuzzy fault tree."""
