"""The clinic as an HTTP server."""
