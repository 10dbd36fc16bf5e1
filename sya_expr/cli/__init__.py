"""The two commands. Only code in here parses arguments, prints or exits.

`expr` is the `expr` command, and `main` is `sya-expr`, with a module in `commands/` for each subcommand.
`expr --help` and its man page come from `manual`, and `process` makes either behave as a C program would.
"""
