"""Says what the shell did to an `expr` line, and mends it.

`shell` reads the line and works out its calls without running anything. `rules` turn each call into
findings with edits. `diagnosis` applies the edits, and examines the line again until it is sound.
"""
