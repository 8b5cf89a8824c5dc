"""What training adds to measuring: live symmetry, the threshold, cues, photos and the verdict."""
