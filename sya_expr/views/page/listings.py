"""Each algorithm in outline, with the rules that each line carries out, so that a page can follow along."""

Listing = list[tuple[str, str]]

YARD: Listing = [
    ("for each token:", ""),
    ("  operand: output it", "operand operator-as-operand quoted"),
    ("  prefix, function or (: push it", "prefix function open keyword"),
    ("  operator:", ""),
    ("    while the top goes first: pop", "pop-tighter pop-equal"),
    ("    push it", "push-first push-shielded push-tighter push-equal"),
    ("    (a postfix is output at once)", "postfix"),
    ("  ) or comma:", ""),
    ("    while the top is not (: pop", "pop-for-close pop-for-stray"),
    ("    drop it, and with ) the (", "close comma"),
    ("    if a function is on top: pop", "pop-function"),
    ("at the end: pop what is left", "pop-at-end"),
]
ONLY_IN_EXPR: Listing = [
    ("a keyword is complete: pop", "pop-keyword"),
    ("after | or &: mark the output", "marker"),
    ("a quoting + or a first --: drop", "quote end-of-options"),
]
_ATOM: Listing = [
    ("  number or name: output it", "read-operand"),
    ("  (: take it, start again", "read-open"),
    ("  function: hold its name", "read-function"),
    ("  comma: the next argument", "read-comma"),
    ("  ): take it; output a function", "read-close"),
]
DESCENT: Listing = [
    ("rule(level):", "call-rule"),
    ("  a prefix of this level: hold it,", "read-prefix"),
    ("    rule(level), output it, return", "build-prefix"),
    ("  rule(level + 1)", ""),
    ("  while an operator of this level:", ""),
    ("    hold it", "read-at-level"),
    ("    if infix: rule(level + 1), or", ""),
    ("      if right-first, rule(level)", ""),
    ("    output what is held", "build"),
    ("  return", "return-rule"),
    ("operand, past the last level:", ""),
    ("  a looser prefix: rule(its level)", ""),
    *_ATOM,
]
PRATT: Listing = [
    ("parse(power):", "call-power"),
    ("  operand()", ""),
    ("  while the next binds above power:", ""),
    ("    hold it", "read-tighter"),
    ("    if infix: parse(its power, or", ""),
    ("      one less if right-first)", ""),
    ("    output what is held", "build"),
    ("  return", "return-power"),
    ("operand():", ""),
    ("  prefix: hold it,", "read-prefix"),
    ("    parse(its power), output it", "build-prefix"),
    *_ATOM,
]
TWO_STACKS: Listing = [
    ("for each token:", ""),
    ("  operand: load it on the operands", "operand"),
    ("  prefix, function or (: push it", "prefix function open"),
    ("  operator:", ""),
    ("    while the top goes first: apply", "pop-tighter pop-equal"),
    ("    push it", "push-first push-shielded push-tighter push-equal"),
    ("    (a postfix is applied at once)", "postfix"),
    ("  ) or comma:", ""),
    ("    while the top is not (: apply", "pop-for-close"),
    ("    if it is ): discard the (", "close comma"),
    ("    if a function is on top: apply", "pop-function"),
    ("at the end: apply what is left", "pop-at-end"),
    ("apply: pop an operator and its", ""),
    ("  operands, and load the result", ""),
]
REVERSAL: Listing = [
    ("reverse the tokens; swap ( and )", ""),
    ("turn each grouping round", ""),
    *(line for line in YARD if line[1] != "pop-function"),
    ("reverse the output", ""),
]
BY_METHOD = {"descent": DESCENT, "pratt": PRATT, "two-stack": TWO_STACKS, "reversal": REVERSAL}

_POLISH: Listing = [
    ("  operand: push it", "push-operand"),
    ("  operator: pop its operands,", "combine"),
    ("    and push them combined", ""),
    ("at the end: one item is left", ""),
]
POSTFIX: Listing = [("for each token, from the left:", ""), *_POLISH]
PREFIX: Listing = [("for each token, from the right:", ""), *_POLISH]
