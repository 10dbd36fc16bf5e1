"""The C library's own answers about the locale, for text that is not ASCII."""

import ctypes

_libc = ctypes.CDLL(None)
_libc.wctype.restype = ctypes.c_ulong
_libc.iswctype.argtypes = (ctypes.c_uint, ctypes.c_ulong)


def strcoll(left: bytes, right: bytes) -> int:
    return int(_libc.strcoll(left, right))


def in_class(char: str, name: str) -> bool:
    return bool(_libc.iswctype(ord(char), _libc.wctype(name.encode())))


def is_in_catalogue(domain: bytes, message: bytes) -> bool:
    """Also where the translation is the same text: a missing one comes back as the very pointer."""
    _libc.dgettext.restype = ctypes.c_void_p
    buffer = ctypes.create_string_buffer(message)
    return bool(_libc.dgettext(domain, buffer) != ctypes.addressof(buffer))
