"""Whether numbers can be the motion of a body on earth, and `Samples` from arrays that pass."""
