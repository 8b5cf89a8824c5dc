"""Puts right what loggers do to time: stamps given on arrival, values held between samples, a clock set back."""
