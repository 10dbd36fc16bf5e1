"""Random calls. Each function takes a `random.Random`, so a seed or Hypothesis can drive it."""

INTEGERS = [
    *["0", "1", "2", "3", "7", "10", "42", "-1", "-7", "007", "00", "-0", "255", "4294967296"],
    *["9223372036854775807", "-9223372036854775807", "9223372036854775808", "1" + "0" * 30, "-" + "73" * 170],
]
STRINGS = [
    *["", "a", "B", "abc", "a b", "héllo", "日本語", "it's", "a\nb", "x\udcffy", "a\\b", "’", "\x1b", "--"],
    *["1.5", "+5", " 5", "5 ", "1_0", "٣", "-", "=", "*", "quote"],
]
INFIX = ["|", "&", "<", "<=", "=", "==", "!=", ">=", ">", "+", "+", "-", "-", "*", "*", "/", "%"]
KEYWORDS = {"length": 1, "index": 2, "substr": 3}
SIMPLE_PATTERNS = [".*", r"\(.\)", r".\(.*\)", "[0-9]*", r"\([a-z]*\)", "a", r"\(", r"-\?\(0*\)"]
ANY_WORD = [*INTEGERS[:4], *STRINGS, *INFIX, *KEYWORDS, "match", ":", *"((()))"]

ATOMS = [*"aaaabbbc..", "[ab]", "[^a]", "[a-c]", "é", " ", r"\w", r"\W", r"\s", r"\S", "[[:alpha:]]", "[]a]"]
ANCHORS = ["^", "$", r"\b", r"\B", r"\<", r"\>", r"\`", r"\'"]
REPEATS = ["*", "*", "*", r"\+", r"\?", r"\{2\}", r"\{1,2\}", r"\{0,2\}", r"\{,3\}", r"\{2,\}", r"\{0\}"]
DEBRIS = [
    *"[]^$*-,{}()+?|\\1:=.",
    *[r"\(", r"\)", r"\{", r"\}", r"\|", r"\1", r"\2", r"\+", "[^", "[:", ":]", "[.", ".]", "[=", "=]"],
    *["[[:foo:]]", "[z-a]", "[a-c-e]", "[[.a.]-c]", "[[=a=]]", "[à-ü]", r"\{2,1\}", r"\{99999\}"],
]


def expression(rng, depth=3):
    roll = rng.random()
    if depth == 0 or roll < 0.15:
        return [rng.choice(INTEGERS if rng.random() < 0.75 else STRINGS)]
    if roll < 0.27:
        return ["(", *expression(rng, depth - 1), ")"]
    if roll < 0.37:
        keyword = rng.choice(list(KEYWORDS))
        return [keyword, *(word for _ in range(KEYWORDS[keyword]) for word in _primary(rng, depth - 1))]
    if roll < 0.40:
        return [rng.choice(["+", "+", "quote"]), rng.choice(ANY_WORD)]
    if roll < 0.43:
        return ["match", *_primary(rng, depth - 1), rng.choice(SIMPLE_PATTERNS)]
    if roll < 0.50:
        return [*expression(rng, depth - 1), ":", rng.choice(SIMPLE_PATTERNS)]
    return [*expression(rng, depth - 1), rng.choice(INFIX), *expression(rng, depth - 1)]


def _primary(rng, depth):
    words = expression(rng, depth if rng.random() < 0.4 else 0)
    return words if len(words) == 1 else ["(", *words, ")"]


def expression_call(rng):
    """An expression. One in four has words dropped, added or replaced."""
    words = expression(rng)
    if rng.random() < 0.25:
        for _ in range(rng.randint(1, 2)):
            place = rng.randint(0, len(words))
            words[place : place + rng.randint(0, 1)] = [rng.choice(ANY_WORD)] * rng.randint(0, 1)
    return words


def _pattern(rng, depth, groups):
    pieces = []
    for _ in range(rng.randint(0 if rng.random() < 0.1 else 1, 3)):
        roll = rng.random()
        if roll < 0.3 and depth:
            groups.append(None)
            piece = r"\(" + _pattern(rng, depth - 1, groups) + r"\)"
        elif roll < 0.36:
            piece = rng.choice(ANCHORS)
        elif roll < 0.42 and groups:
            piece = f"\\{rng.randint(1, min(len(groups), 9))}"
        else:
            piece = rng.choice(ATOMS)
        if rng.random() < 0.45:
            piece += rng.choice(REPEATS) + (rng.choice(REPEATS) if rng.random() < 0.06 else "")
        pieces.append(piece)
    if rng.random() < 0.2:
        pieces += [r"\|", _pattern(rng, max(depth - 1, 0), groups)]
    return "".join(pieces)


def pattern_call(rng):
    """A match with groups up to three deep. One pattern in four has debris thrown in."""
    pattern = _pattern(rng, rng.randint(1, 3), [])
    if rng.random() < 0.25:
        for _ in range(rng.randint(1, 3)):
            place = rng.randint(0, len(pattern))
            pattern = pattern[:place] + rng.choice(DEBRIS) + pattern[place:]
    alphabet = rng.choice(["a", "ab", "ab", "aab", "abc", "ab é", "ab*]-"])
    return ["".join(rng.choice(alphabet) for _ in range(rng.randint(0, 7))), ":", pattern]
