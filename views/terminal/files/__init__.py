"""What the commands that take `FILE...` share."""
