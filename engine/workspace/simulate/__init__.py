"""Simulated reaches with known answers."""
