"""Random grammars and trees. A tree is a name or a number, or (position, operator, operands...)."""

KINDS = ["left", "right", "none", "prefix", "postfix"]
SYMBOLS = ["+", "-", "*", "**", "--", "^", "!", "!=", "=", "<", "#", ":", ".", "or", "not"]
OPERANDS = [*"abcue12", "10", "2.5", "rate", "t1", "max"]
FUNCTIONS = ["f", "max", "sin"]


def random_levels(rng):
    """Some operators are prefixes too."""
    symbols = rng.sample(SYMBOLS, rng.randint(1, 7))
    rows = [(rng.choice(KINDS), symbol) for symbol in symbols]
    rows += [("prefix", symbol) for kind, symbol in rows if kind != "prefix" and rng.random() < 0.3]
    rng.shuffle(rows)
    levels = []
    for kind, symbol in rows:
        if levels and levels[-1][0] == kind and rng.random() < 0.5:
            levels[-1][1].append(symbol)
        else:
            levels.append((kind, [symbol]))
    return levels


def grammar_text(levels):
    return "\n".join(" ".join([kind, *(f"'{symbol}'" for symbol in symbols)]) for kind, symbols in levels)


def random_tree(rng, levels, depth=4):
    if not depth or rng.random() < 0.15:
        return rng.choice(OPERANDS)
    if rng.random() < 0.12:
        position, spelling, arity = "function", rng.choice(FUNCTIONS), rng.randint(0, 3)
    else:
        kind, symbols = rng.choice(levels)
        spelling = rng.choice(symbols)
        position, arity = (kind, 1) if kind in ("prefix", "postfix") else ("operator", 2)
    return (position, spelling, *(random_tree(rng, levels, depth - 1) for _ in range(arity)))


def in_full(tree):
    """As infix with every bracket and space, which no precedence can misread."""
    if isinstance(tree, str):
        return tree
    position, spelling, *operands = tree
    texts = [in_full(operand) for operand in operands]
    if position == "function":
        return f"{spelling}( {' , '.join(texts)} )"
    texts.insert(0 if position == "prefix" else 1, spelling)
    return f"( {' '.join(texts)} )"


def as_tuples(node):
    if node.token.kind == "operand":
        return node.token.text
    return (node.token.kind, node.token.text, *map(as_tuples, node.children))
