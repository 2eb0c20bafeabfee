"""The kinds of work: for each, its task, its solution and its figures."""
