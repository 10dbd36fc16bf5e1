"""One module for each subcommand of `sya-expr`. Each imports what is slow only when it runs."""
