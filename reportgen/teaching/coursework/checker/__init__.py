"""Checking a student's answers step by step, so that one slip shows as one fault."""
