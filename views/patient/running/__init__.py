"""A guided test while it runs, whatever it measures."""
