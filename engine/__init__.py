"""Samples in, figures out. Nothing here reads a file, a clock or a network, or words a sentence."""

# Stored with each result. Raise it when the same samples would give other figures.
ENGINE_VERSION = "2"
