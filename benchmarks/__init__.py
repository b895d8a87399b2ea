"""Each module with a `run()` is a benchmark: it prints its figures and returns the headline."""
