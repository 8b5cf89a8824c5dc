"""Simulated walking with known answers."""
