"""Any installation without loops: pipes in series, in parallel or forked, and pumps of any kind."""
