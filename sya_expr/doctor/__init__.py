"""Says what the shell did to an `expr` line, and mends it.

`dry_run` has `shell` work out the calls, without running anything. `rules` turn each call into
findings with edits. `diagnosis` applies the edits, and examines the line again until it is sound.
"""
