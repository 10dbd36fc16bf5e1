"""Reads sh, bash and a little of zsh, and works out what a script does. It knows nothing of `expr`.

    text ─► parsing/ ─► a tree of `syntax` ─┬─► run/: one run as bash makes it, for `explain`
                                            └─► flow/: what holds in all runs, for `check` and `rewrite`

The two differ only in where control goes. They share a `state` of `values`, one walk of a word in
`expansion`, the table in `builtins`, and what `effects` says that a builtin or an assignment does.

Text that cannot be read becomes a `Gap`, which may do anything. What we read, but a shell may read in another
way, is noted as `Unsupported`, and only stops proofs.
"""

SHELLS = ("sh", "bash", "zsh")  # what a user may name as the reader of a text


def can_be_supplied(name: str) -> bool:
    """Whether a user may give it a value: it is the name of a variable, or the number of an argument."""
    return name.isascii() and (name.isidentifier() or name.isdigit())
