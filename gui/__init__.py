"""The window and the printed report."""
