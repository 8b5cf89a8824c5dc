"""What every measure does to motion, at any rate: filters, rotations, attitude and stillness.

Time runs down the first axis of an array. A window is centred on its row, so nothing is delayed. The rate and every
threshold are arguments, which each measure keeps for itself. At a rate of 1, a length in seconds is one in rows.
"""
