"""The device's side of pairing and syncing."""
