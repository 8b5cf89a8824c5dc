"""A taught exercise as a file, and its photo."""
