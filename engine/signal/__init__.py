"""What every measure does to motion, at any rate: filters, rotations, attitude and stillness.

Time runs down the first axis of an array, unless a docstring says otherwise. Functions see a whole signal and delay
nothing; the classes that are fed live rows use the past alone. The rate and the thresholds are arguments, which each
measure keeps for itself. At a rate of 1, a length in seconds is a length in rows.

Filters and moving windows take any number of rows, even none. A summary, such as a median, needs some.
"""
