"""Patients' records: taking them in, reading them, and what clinicians add."""
