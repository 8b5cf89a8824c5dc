"""The home screen and its parts."""
