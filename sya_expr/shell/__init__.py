"""As much of bash as an `expr` line needs: a reader, its expansions, and a dry run."""
