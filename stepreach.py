"""Makes this checkout importable as the package `stepreach`."""

__path__ = [str(__import__("pathlib").Path(__file__).resolve().parent)]

from stepreach.engine import moved

moved.install()
