"""Spells users' text so that every character can be seen, and none can act on a terminal."""

from sya_expr.text import is_raw_byte

_ROOM_FOR_A_COUNT = 20
_ESCAPES = {"\n": r"\n", "\r": r"\r", "\t": r"\t", "\x1b": r"\e"}


def escape(text: str) -> str:
    """`text` with an escape for each character that does not print."""
    return "".join(char if char.isprintable() else _escape_char(char) for char in text)


def disarm(text: str) -> str:
    """`text` as it is, tabs and newlines too, but for the characters that could drive a terminal."""
    return "".join(
        char if char.isprintable() or not _drives_a_terminal(char) else _escape_char(char) for char in text
    )


def _drives_a_terminal(char: str) -> bool:
    is_control = char < "\xa0" and char not in "\t\n"
    return (
        is_control
        or "\u2028" <= char <= "\u202e"
        or "\u2066" <= char <= "\u2069"
        or "\ud800" <= char <= "\udfff"
    )


def _escape_char(char: str) -> str:
    code = ord(char)
    if code < 0x80 or is_raw_byte(char):
        return _ESCAPES.get(char, f"\\x{code & 0xFF:02x}")
    return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"


def show(text: str, most: int | None = None, quoted: bool = False) -> str:
    """`text` bare where that is plain to read, or else quoted as in bash. Cut after `most` characters."""
    if most is not None and most < _ROOM_FOR_A_COUNT and len(text) > most + 3:
        return show(text[:most], quoted=quoted) + "..."
    if most is not None and len(text) > most + 10:
        return f"{show(text[:most], quoted=quoted)}...(+{len(text) - most:,})"
    if not text.isprintable() or "'" in text:
        return "$'" + escape(text.replace("\\", "\\\\").replace("'", "\\'")) + "'"
    return f"'{text}'" if quoted or not text or " " in text else text


def count(number: int, noun: str) -> str:
    if number == 1:
        return f"1 {noun}"
    ending = "es" if noun.endswith("x") else "s"
    return f"{number:,} {noun}{ending}"


def spelled_out(number: int) -> str:
    words = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
    return words[number] if number < len(words) else str(number)


def listed(words: list[str], conjunction: str) -> str:
    """As in "a, b or c"."""
    *others, last = words
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def labelled(rows: dict[str, list[str]]) -> list[str]:
    """The lines of each row, in a column beside its label."""
    width = max(map(len, rows))
    text = []
    for label, (first, *rest) in rows.items():
        text.append(f"{label:<{width}}  {first}")
        text += [f"{'':<{width}}  {line}" for line in rest]
    return text
