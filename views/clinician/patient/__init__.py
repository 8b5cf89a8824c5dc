"""One patient's pages."""
