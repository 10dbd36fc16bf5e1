"""A module for each subcommand of `sya-expr`, with its helpers beside it under the same prefix.

Only the chosen one is loaded, but the help and the completions load them all. So each imports what is slow
only when it runs.
"""
