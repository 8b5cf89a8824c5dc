"""Works out the wrist's path from its samples, together with the device's faults."""
