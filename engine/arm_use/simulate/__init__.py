"""Simulated arm use with known answers."""
