"""The rough pass before the fit: it tells rests from slow slides by the drift that rests have in common."""
