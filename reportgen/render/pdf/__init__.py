"""The PDF. WeasyPrint and Typst print the same document, with the same drawings of its figures and formulas."""
