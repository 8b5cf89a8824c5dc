"""The reach test."""
