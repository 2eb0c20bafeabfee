"""The statistics of readings, in any consistent units: fitted curves, measurement errors and tests for outliers."""
