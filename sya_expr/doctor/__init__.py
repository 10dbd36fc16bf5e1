"""Says what the shell did to an `expr` line, and fixes it.

`rules` turn each call into findings with fixes. `diagnosis` runs them over a text. `fixing` applies the
fixes, and examines the text again until it is sound.
"""
