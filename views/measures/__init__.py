"""Each measure's screens, result and command."""
