"""The mathematics of uncertainty that the methods share."""
