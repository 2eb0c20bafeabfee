"""Bytes → cells and paragraphs: a module for each format."""
