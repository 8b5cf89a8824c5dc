"""An exercise that a patient was taught. Like a plan, it is stored, synced and prescribed."""
