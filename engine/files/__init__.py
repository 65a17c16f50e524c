"""Workbooks, CSV files and the project file."""
