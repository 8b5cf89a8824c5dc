"""Administration: staff, who may see each patient, and the audit log."""
