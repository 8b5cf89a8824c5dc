"""Finds when the sensor was worn, and when the arm was used, carried along or trembling."""
