"""The answer side of a tab."""
