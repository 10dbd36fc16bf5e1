"""Writes one call as portable `expr` (`posix`) or as plain shell (`plain`), or says why it cannot.

It is a compiler's back end. The real yard parses the call, with unknown words as opaque operands, and its
tree is written out in the target language. No regular expression edits a script.

To learn why a call was left, search here for the words of the reason: most come from a `raise Declined`.
"The file does not prove that ..." comes from an `assume` in `expressions` or `plain`. Where that goes on
"this is harmless: X", the analysis gave up at X: look for `lost_at` or `GiveUp` in `shell/flow/`.
"""
