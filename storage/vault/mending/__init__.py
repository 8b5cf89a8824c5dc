"""Finding damage to the vault's file, and building a sound one from what can still be read."""
