"""What each command does, with no printing. The command line is a thin face of it."""
