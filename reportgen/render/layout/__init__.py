"""Measuring a document and dividing it into pages, for both PDF engines and for Word."""
