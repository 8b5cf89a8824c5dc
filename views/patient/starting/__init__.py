"""Before the home screen: the first start, the lock, and unlocking."""
