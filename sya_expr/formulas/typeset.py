"""What a formula holds when it was copied from a PDF or a slide, and the plain text that it stands for."""

import unicodedata

# These stand for a plain sign. A grammar may also list one itself, and it then computes the same.
TYPESET_SIGNS = {
    "×": "*",
    "·": "*",
    "⋅": "*",
    "∗": "*",
    "÷": "/",
    "−": "-",
    "–": "-",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
}

# These only look like a plain sign. A grammar that lists one has some other use for it.
LOOK_ALIKES = {
    "\N{HYPHEN}": "-",
    "\N{NON-BREAKING HYPHEN}": "-",
    "\N{FIGURE DASH}": "-",
    "\N{EM DASH}": "-",
    "\N{DIVISION SLASH}": "/",
    "\N{FRACTION SLASH}": "/",
    "\N{BULLET OPERATOR}": "*",
    "\N{LOW ASTERISK}": "*",
    "\N{MULTIPLICATION X}": "*",
    "\N{VECTOR OR CROSS PRODUCT}": "*",
    "\N{MODIFIER LETTER CIRCUMFLEX ACCENT}": "^",  # what TeX makes of a caret
    "\N{LESS-THAN OR SLANTED EQUAL TO}": "<=",
    "\N{GREATER-THAN OR SLANTED EQUAL TO}": ">=",
    "\N{FULLWIDTH PLUS SIGN}": "+",
    "\N{FULLWIDTH HYPHEN-MINUS}": "-",
    "\N{FULLWIDTH ASTERISK}": "*",
    "\N{FULLWIDTH SOLIDUS}": "/",
    "\N{FULLWIDTH CIRCUMFLEX ACCENT}": "^",
}

# For a class of a regular expression: white space, and the marks that take no room.
SPACES = r"\s\u200b-\u200f\u202a-\u202e\u2060\ufeff"


def plain_name(name: str) -> str:
    """A name in ordinary letters, where it came in mathematical italics, full width or with a ligature."""
    return "".join(unicodedata.normalize("NFKC", char) if _is_styled(char) else char for char in name)


def _is_styled(char: str) -> bool:
    is_in_a_font = unicodedata.decomposition(char).startswith(("<font>", "<wide>"))
    is_ligature = "\N{LATIN SMALL LIGATURE FF}" <= char <= "\N{LATIN SMALL LIGATURE ST}"
    return is_in_a_font or is_ligature


def describe(char: str) -> str:
    """What to say of a character that is not ASCII, and so may not be what it looks like."""
    name = unicodedata.name(char, "").lower()
    description = f"it is U+{ord(char):04X}, {name}" if name else f"it is U+{ord(char):04X}"
    plain = unicodedata.normalize("NFKC", char)
    if unicodedata.decomposition(char).startswith("<super>"):
        return f"{description}; a power is written as in x^2"
    if plain.isascii() and plain.isprintable() and plain != "`":
        return f"{description}; type `{plain}` in its place"
    return description
