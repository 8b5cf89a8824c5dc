"""Arm use."""
