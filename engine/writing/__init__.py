"""Workbooks, written sheet by sheet."""
