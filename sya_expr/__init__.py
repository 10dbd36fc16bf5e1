"""The Unix `expr` command as a shunting-yard compiler that can show its work.

The names in `__all__` are the whole public library. They are loaded on first use, because the
`expr` command imports this file too.
"""

__version__ = "1.0.0"
__all__ = [
    "ExprError",
    "Node",
    "Result",
    "Token",
    "build_ast",
    "convert",
    "evaluate",
    "mark",
    "page",
    "to_rpn",
    "tokenize",
    "trace",
]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sya_expr.api import Node, Result, build_ast, convert, evaluate, mark, page, to_rpn, tokenize, trace
    from sya_expr.errors import ExprError
    from sya_expr.lexer import Token
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from sya_expr import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
