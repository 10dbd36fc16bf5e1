"""`python -m sya_expr` is `expr`."""

from sya_expr.cli.expr import main

main()
