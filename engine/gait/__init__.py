"""Walking: bouts, foot contacts, sides, symmetry and speed.

- `stretches` finds the walking in a window of samples: `bouncing`, `swaying`, `freezing`, `trunk` and `recognition`.
- `bouts` finds its steps: `contacts`, or else `cycles` and `hobbling`; then `sides`, `steadiness` and `speed`.
- `placement`, `vaulting` and `witnesses` say whether the steps can be compared, and how surely.
- `analyser` runs all that over a walk of any length, into a `tally` of steps and a `trace` of `live` values, whose cue
  rests on `evidence`. `analysis` uses it for a whole recording, and `guided` for a live walk.
"""

from stepreach.engine.gait.analysis import Analysis, analyse

__all__ = ["Analysis", "analyse"]
