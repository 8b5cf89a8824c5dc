"""Finds repetitions, and judges each against what was taught."""
