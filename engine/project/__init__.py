"""A project, its history of edits and its file."""
