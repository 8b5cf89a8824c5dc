"""Walking: bouts, foot contacts, sides, symmetry and speed.

`analyser` runs `finding/` and `steps/` over a walk of any length, into a `tally` of steps and the live values of
`training/`. `analysis` uses it for a whole recording, and `guided` for a live walk.
"""
