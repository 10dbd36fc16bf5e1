"""Picks the commands out of text as people paste it. `picking` is the way in."""
