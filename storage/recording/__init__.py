"""How a result comes to be stored: a live test with its sources and checkpoints, or an imported file."""
