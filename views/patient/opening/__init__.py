"""Opening a recording from a file, whatever it holds."""
