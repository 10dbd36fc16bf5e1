"""Two back ends on the tree of a call: `posix` writes portable expr, and `plain` writes shell with no expr.

The real lexer and yard have parsed the call, with each unknown word as an opaque operand.
"""
