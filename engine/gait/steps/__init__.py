"""Finds the steps of a stretch of walking, their sides and lengths, and whether they can be compared."""
