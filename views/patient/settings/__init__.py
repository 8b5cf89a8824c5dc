"""The settings, and the screens under them that belong to no section."""
