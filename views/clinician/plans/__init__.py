"""A patient's plan: the one in force, and writing the next."""
