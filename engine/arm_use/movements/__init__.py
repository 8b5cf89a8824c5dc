"""Counts the arm's movements, and works out each joint's travel and effort."""
