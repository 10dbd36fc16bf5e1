"""Characters, their classes, their order and their quoting in a locale.

Text is always a `str`. A byte that is no character in the locale is held as a lone surrogate
(Python's "surrogateescape"), so it counts as one character and comes out as it went in.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_NO_BREAK_SPACES = "\xa0\u2007\u202f"
_LINE_BREAKS = "\u2028\u2029"
_ESCAPES = {"\a": "a", "\b": "b", "\f": "f", "\n": "n", "\r": "r", "\t": "t", "\v": "v", "\\": "\\"}


def is_raw_byte(char: str) -> bool:
    return "\udc80" <= char <= "\udcff"


def _is_space(char: str) -> bool:
    return char.isspace() and char not in "\x1c\x1d\x1e\x1f\x85" + _NO_BREAK_SPACES


def _is_control(char: str) -> bool:
    return char < " " or "\x7f" <= char <= "\x9f" or char in _LINE_BREAKS


def _is_printable(char: str) -> bool:
    return not _is_control(char) and not "\ud800" <= char <= "\udfff"


def _is_alphanumeric(char: str) -> bool:
    return char.isalpha() or char.isdecimal()


CLASSES: "dict[str, Callable[[str], bool]]" = {
    "alnum": _is_alphanumeric,
    "alpha": lambda char: _is_alphanumeric(char) and not "0" <= char <= "9",
    "blank": lambda char: _is_space(char) and char not in "\n\v\f\r" + _LINE_BREAKS,
    "cntrl": _is_control,
    "digit": lambda char: "0" <= char <= "9",
    "graph": lambda char: _is_printable(char) and not _is_space(char),
    "lower": str.islower,
    "print": _is_printable,
    "punct": lambda char: _is_printable(char) and not _is_space(char) and not _is_alphanumeric(char),
    "space": _is_space,
    "upper": str.isupper,
    "xdigit": lambda char: char in "0123456789abcdefABCDEF",
}


class Locale:
    """An encoding, with Unicode's character classes and the order of the encoded bytes."""

    __slots__ = ("encoding", "multibyte")

    def __init__(self, encoding: str, multibyte: bool) -> None:
        self.encoding = encoding
        self.multibyte = multibyte

    def decode(self, data: bytes) -> str:
        return data.decode(self.encoding, "surrogateescape")

    def encode(self, text: str) -> bytes:
        try:
            return text.encode(self.encoding, "surrogateescape")
        except UnicodeEncodeError:  # text that never came from this locale
            return text.encode(self.encoding, "backslashreplace")

    def from_unicode(self, text: str) -> str:
        """Text from JSON or a marked file, as this locale sees it. The C locale sees its UTF-8 bytes."""
        return self.decode(UTF8.encode(text)) if self.encoding == "ascii" else text

    def to_unicode(self, text: str) -> str:
        return UTF8.decode(UTF8.encode(text)) if self.encoding == "ascii" else text

    def compare(self, left: str, right: str) -> int:
        """Negative, zero or positive, as `left` sorts before, with or after `right`."""
        first, second = self.encode(left), self.encode(right)
        return (first > second) - (first < second)

    def is_invalid(self, char: str) -> bool:
        """Whether `char` is a byte that belongs to no character. In a one-byte locale, none is."""
        return self.multibyte and is_raw_byte(char)

    def in_class(self, char: str, name: str) -> bool:
        return CLASSES[name](char)

    def quote(self, text: str, marks: tuple[str, str] | None = None) -> str:
        """`text` as it stands in one of GNU's messages."""
        opening, closing = marks or (("‘", "’") if self.encoding == "utf-8" else ("'", "'"))
        pieces = []
        for char in text:
            if char in _ESCAPES or char == closing:
                pieces.append("\\" + _ESCAPES.get(char, char))
            elif self.in_class(char, "print"):
                pieces.append(char)
            else:
                pieces.extend(f"\\{byte:03o}" for byte in self.encode(char))
        return opening + "".join(pieces) + closing


C_LOCALE = Locale("ascii", multibyte=False)
UTF8 = Locale("utf-8", multibyte=True)
