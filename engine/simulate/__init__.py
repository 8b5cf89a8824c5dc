"""What the measures' simulators share."""
