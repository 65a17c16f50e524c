"""Descriptions of what is shown: blocks, figures, drawings and the scale of severity."""
