"""Files as plain grids, and the tables that stand on them."""
