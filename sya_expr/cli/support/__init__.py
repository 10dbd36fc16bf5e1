"""What the subcommands need of the system: files, lines, a terminal, a stand-in for `expr`."""
