"""Parses shell into the tree of `syntax`. `parser` is the way in."""
