"""The whole tunnel at a glance."""
