"""What a clinician has typed and not yet sent."""
