"""The guided tests: teaching in the clinic, and sets at home."""
