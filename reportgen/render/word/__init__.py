"""The DOCX, made from the same document as the HTML. Elements stand in the order of the ECMA-376 schema."""
