"""The data-flow analysis of a script. Other code imports only `analysis` and `inventory`.

For each command it says what each variable holds before it, which options are on, and who can see its status.

1. `inventory` lists the names that the script uses.
2. `graph` turns the tree into a control-flow graph of `nodes`.
3. `solver` pushes a `state` along the edges, and joins states where edges meet, until nothing changes.
   `transfer` says what each node does to the state, `commands` which thing a simple command runs,
   and `builtin_calls` what a builtin does.
4. `observers` finds who can see each status, by a liveness analysis of `$?`.

It trusts only what it knows. A variable is unknown until something that we model sets it. A command has
the effect that `shell/builtins.py` gives it, and what has no entry there makes everything unknown.

A function is analysed once for all its callers, which is less exact than once for each, but never takes
exponential time. Ranges that keep growing are widened, so a loop settles in a few passes.
"""
