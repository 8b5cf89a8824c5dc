"""The columns of the track in which an exercise is learnt and judged. A taught model names some of them."""

TIME = 0
ACC = slice(1, 4)  # m/s²
ANGLE = slice(4, 7)  # rad: the integrated angular speed, which doesn't change with the pace
# The same, smoothed over a third of the time, so that the ends of a range are not flattened.
FINE_ACC, FINE_ANGLE = slice(7, 10), slice(10, 13)
LIFT = slice(13, 16)  # m/s: the speed upward, and two zeros, so that every signal has three columns
