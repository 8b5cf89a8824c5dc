"""Simulated exercise with known answers."""
