"""The HTML page, with its fonts inside it."""
