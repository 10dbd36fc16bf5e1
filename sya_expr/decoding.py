"""Reads lines from a file or a pipe, however they were saved, and never waits for more than one."""

import codecs
from collections.abc import Callable, Iterator
from itertools import chain

from sya_expr.quoting import split_words
from sya_expr.text import UTF8, Locale

LONGEST_LINE = 4 << 20
_SAMPLE = LONGEST_LINE  # with no newline in so much, there may be none to come

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}


def _detect(start: bytes) -> tuple[str | None, bytes]:
    """The encoding that the input shows, if any, and the input without its mark."""
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding, start[len(mark) :]
    # No argument holds a NUL, so one in every other byte is UTF-16 without a mark.
    zeros = [byte == 0 for byte in start[:4]]
    if zeros == [False, True, False, True]:
        return "utf-16-le", start
    return ("utf-16-be" if zeros == [True, False, True, False] else None), start


def decode_script(data: bytes, locale: Locale = UTF8) -> tuple[str, str]:
    """All of `data`, with any mark as its first character, and the encoding that gives `data` back."""
    encoding = _detect(data)[0] or ("utf-8" if locale.encoding == "ascii" else locale.encoding)
    try:
        return data.decode(encoding, "surrogateescape"), encoding
    except UnicodeError:  # it only started like UTF-16
        return UTF8.decode(data), "utf-8"


def read_text(read: Callable[[], bytes], locale: Locale) -> Iterator[str]:
    """The text that `read` gives, piece by piece, as characters of `locale`."""
    data = b""
    while len(data) < 4 and b"\n" not in data and (more := read()):
        data += more
    at_end = not more
    encoding, data = _detect(data)
    is_wide = encoding not in (None, "utf-8")
    decoder = codecs.getincrementaldecoder(encoding or locale.encoding)(
        "replace" if is_wide else "surrogateescape"
    )
    while True:
        text = decoder.decode(data, final=at_end)
        if is_wide:
            text = text.replace("\ufffd", "\0")  # so that a broken character makes a bad line
        yield locale.from_unicode(text) if encoding else text
        if at_end:
            return
        data = read()
        at_end = not data


def _ends_lines_with_return(start: str) -> bool:
    """Whether input that starts so has lone carriage returns for line ends. One in quotes is data."""
    first, found, _ = start.partition("\r")
    if not found or "\n" in start:
        return False
    try:
        split_words(first)
    except ValueError:
        return False
    return True


def read_lines(read: Callable[[], bytes], locale: Locale) -> Iterator[list[str]]:
    """All the whole lines that have arrived, each time that some have.

    An overlong line is cut to just over LONGEST_LINE, so that memory stays bounded.
    """
    pieces = read_text(read, locale)
    start = ""
    for text in pieces:
        start += text
        if "\n" in text or len(start) > _SAMPLE:
            break
    if _ends_lines_with_return(start):
        pieces = (text.replace("\r", "\n") for text in chain([start], pieces))
    else:
        pieces = chain([start], pieces)

    unfinished = ""
    for text in pieces:
        if "\n" not in text:
            unfinished += text[: LONGEST_LINE + 2 - len(unfinished)]
            continue
        lines = (unfinished + text).replace("\r\n", "\n").split("\n")
        unfinished = lines.pop()
        yield lines
    if unfinished:
        yield [unfinished.removesuffix("\r")]
