"""The keys and codes that open a vault."""
