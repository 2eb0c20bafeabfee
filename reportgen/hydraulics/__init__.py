"""The physics, as plain functions and small objects in SI units. No files and no Russian."""
