"""Cells → records: finding the tables, their headers and their rows."""
