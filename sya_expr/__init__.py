"""The Unix `expr` command as a shunting-yard compiler that can show its work."""

__version__ = "1.0.0"
