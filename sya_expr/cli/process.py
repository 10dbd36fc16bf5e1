"""Makes this process behave as a C program would: its signals, locale, arguments and writes.

`_locale` and `_signal` are the C halves of `locale` and `signal`, which are slow to import.
"""

import _locale
import _signal  # type: ignore[import-not-found]
import os
import sys

from sya_expr.context import Context
from sya_expr.dialects import dialect_named
from sya_expr.text import C_LOCALE, UTF8, Locale

IS_UNIX = hasattr(_signal, "SIGPIPE")

_COERCION_TARGETS = ("C.UTF-8", "C.utf8", "UTF-8")
_MULTIBYTE_CODESETS = ("UTF-8", "EUC", "GB", "BIG5", "SHIFT_JIS", "SJIS", "WINDOWS-31J", "CP949", "JOHAB")


class HostLocale(Locale):
    """The process's locale. What ASCII does not settle is put to the C library."""

    __slots__ = ("collates",)

    def __init__(self, encoding: str, multibyte: bool, collates: bool) -> None:
        super().__init__(encoding, multibyte)
        self.collates = collates

    def compare(self, left: str, right: str) -> int:
        if not self.collates:
            return super().compare(left, right)
        if left.isascii() and right.isascii():
            return _locale.strcoll(left, right)
        from sya_expr.cli import libc

        return libc.strcoll(self.encode(left), self.encode(right))

    def in_class(self, char: str, name: str) -> bool:
        if char.isascii():
            return super().in_class(char, name)
        from sya_expr.cli import libc

        return libc.in_class(char, name)


def enter() -> Locale:
    """Undoes what Python did at start-up, and returns the locale that the user asked for."""
    _forget_working_directory()
    if _signal.getsignal(_signal.SIGINT) is _signal.default_int_handler:
        _signal.signal(_signal.SIGINT, _signal.SIG_DFL)
    if not IS_UNIX:
        return UTF8  # Windows hands a program characters, and not bytes in a locale
    _signal.signal(_signal.SIGPIPE, _signal.SIG_DFL)
    _undo_locale_coercion()
    try:
        _locale.setlocale(_locale.LC_ALL, "")
    except _locale.Error:  # type: ignore[attr-defined]
        _locale.setlocale(_locale.LC_ALL, "C")
        return C_LOCALE
    codeset = _locale.nl_langinfo(_locale.CODESET).upper()
    collates = _locale.setlocale(_locale.LC_COLLATE).partition(".")[0] not in ("C", "POSIX")
    return HostLocale(_codec(codeset), codeset.startswith(_MULTIBYTE_CODESETS), collates)


def _forget_working_directory() -> None:
    """Keeps a stray `decimal.py` in the user's folder from being imported."""
    if not getattr(sys.flags, "safe_path", False) and not sys.flags.isolated:
        del sys.path[0]
    # `PYTHONPATH=$PYTHONPATH:/x` easily leaves an empty entry, which means the same folder.
    python_path = os.environ.get("PYTHONPATH")
    if python_path and {"", "."} & set(python_path.split(os.pathsep)):
        sys.path[:] = [folder for folder in sys.path if not _is_working_directory(folder)]


def _is_working_directory(folder: str) -> bool:
    return os.path.isdir(folder or ".") and os.path.samefile(folder or ".", ".")


def _undo_locale_coercion() -> None:
    """Started in the C locale, Python sets LC_CTYPE to a UTF-8 one (PEP 538)."""
    if os.environ.get("LC_CTYPE") not in _COERCION_TARGETS:
        return
    original = _as_started("environ")
    if original is None:
        # Coercion turns UTF-8 mode on, so that gives it away where nothing else would have.
        was_asked_for = os.environ.get("PYTHONUTF8") or "utf8" in sys._xoptions or os.environ.get("LC_ALL")
        if sys.flags.utf8_mode and not was_asked_for and sys.version_info < (3, 15):
            del os.environ["LC_CTYPE"]
        return
    del os.environ["LC_CTYPE"]
    for entry in original:
        if entry.startswith(b"LC_CTYPE="):
            os.environb[b"LC_CTYPE"] = entry.partition(b"=")[2]


def _as_started(name: str) -> list[bytes] | None:
    """The `environ` or `cmdline` that the kernel gave this process, on systems that keep them."""
    try:
        with open(f"/proc/self/{name}", "rb", buffering=0) as file:
            return file.read().split(b"\0")[:-1]
    except OSError:
        return None


def _codec(codeset: str) -> str:
    if codeset == "UTF-8":
        return "utf-8"
    if codeset in ("ANSI_X3.4-1968", "US-ASCII"):
        return "ascii"
    try:
        "".encode(codeset)
    except LookupError:
        return "ascii"
    return codeset


def arguments(locale: Locale) -> list[str]:
    """The command's arguments, as characters of `locale`."""
    args = sys.argv[1:]
    if "".join(args).isascii():
        return args
    # In legacy encodings Python's codec cannot always reverse what the C library decoded.
    original = None if sys.getfilesystemencoding() in ("utf-8", "ascii") else _as_started("cmdline")
    return [locale.decode(arg) for arg in (original[-len(args) :] if original else map(os.fsencode, args))]


def context_for(name: str, locale: Locale) -> Context:
    """The dialect, with what its own system would take from the environment."""
    dialect = dialect_named(name or os.environ.get("EXPR_DIALECT") or "gnu")
    if dialect.reads_leading_options and "EXPR_COMPAT" in os.environ:
        dialect = dialect.as_with_e().but(reads_leading_options=False)
    if dialect.assumes_utf8:
        asked = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_CTYPE", "LANG"))), "")
        locale = C_LOCALE if asked in ("C", "POSIX") else UTF8
    return Context(dialect, locale)


def environment(locale: Locale) -> dict[str, str]:
    return {name: locale.decode(os.fsencode(value)) for name, value in os.environ.items()}


def write(descriptor: int, data: bytes) -> None:
    """Writes all of `data`, unbuffered, or raises OSError."""
    if not IS_UNIX:  # only a file object turns UTF-8 into the console's characters
        with open(descriptor, "wb", closefd=False) as file:
            file.write(data)
        return
    rest = memoryview(data)
    while rest:
        rest = rest[os.write(descriptor, rest) :]


def write_unsignalled(descriptor: int, data: bytes) -> None:
    """As `write`, but a broken pipe is an OSError too, and not the end of the process."""
    if not IS_UNIX:
        write(descriptor, data)
        return
    previous = _signal.signal(_signal.SIGPIPE, _signal.SIG_IGN)
    try:
        write(descriptor, data)
    finally:
        _signal.signal(_signal.SIGPIPE, previous)


def write_aside(data: bytes) -> None:
    """Writes an extra to stderr. A failure there must not cost the result."""
    try:
        write_unsignalled(2, data)
    except OSError:
        pass
