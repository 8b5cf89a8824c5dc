"""Who may do what: clinicians, devices, their sign-ins, and the audit log."""
