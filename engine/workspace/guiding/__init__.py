"""The parts of the guided reach test, and the guided calibration."""
