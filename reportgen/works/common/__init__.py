"""What several kinds of work share: keys, symbols, worked steps and charts."""
