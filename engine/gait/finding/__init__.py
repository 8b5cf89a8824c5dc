"""Finds the walking in a window of samples, and tells it from other motion."""
