"""Learns an exercise from a therapist's capture and training set."""
