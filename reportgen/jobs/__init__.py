"""What each command does, with no printing. The command line and the form both call it."""
