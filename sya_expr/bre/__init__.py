"""POSIX basic regular expressions: `parser` makes `nodes`, `compiler` code, and `matcher` runs that.

The matcher backtracks. After 5,000 steps, or more for a long pattern, it asks the `automaton`, which follows
every path at once. That finds where the longest match ends, and makes a guide that leads the matcher straight
there. A pattern with a back-reference never goes to the automaton. A counted repeat is written out as rounds:
a set of `places` is the bits of one integer, so `moves` advances all the rounds with one shift.

`frontier` is for traces. Never lower a limit: a call that a release has answered would be refused.
"""

from sya_expr.bre.compiler import Program
from sya_expr.bre.matcher import Match, longest_match
from sya_expr.bre.parser import parse
from sya_expr.errors import ExprError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sya_expr.dialects import Dialect
    from sya_expr.text import Locale

# A batch meets the same few patterns over and over. The bounds keep its memory constant.
_CACHED_PATTERNS = 256
_CACHED_SIZE = 500
_cache: dict[tuple[str, object, object], Program] = {}
# The advice asks again what `expr` has just asked, so the last costly answer is kept.
_last: dict[tuple[object, str], tuple[Program, Match | None] | ExprError] = {}


def search(
    pattern: str, subject: str, dialect: "Dialect", alphabet: "Locale"
) -> tuple[Program, Match | None]:
    """The compiled `pattern`, and its longest match at the start of `subject`."""
    key = (pattern, dialect, alphabet)
    program = _cache.get(key)
    if program and not program.referenced and len(subject) < _CACHED_SIZE:
        return program, _match(program, subject, dialect, alphabet)
    if not (answer := _last.get((key, subject))):
        try:
            program = program or _compile(pattern, dialect, alphabet)
            answer = program, _match(program, subject, dialect, alphabet)
        except ExprError as error:
            answer = error
        _last.clear()
        _last[key, subject] = answer
    if isinstance(answer, ExprError):
        raise ExprError(*answer.args)
    return answer


def _compile(pattern: str, dialect: "Dialect", alphabet: "Locale") -> Program:
    program = Program(parse(pattern, dialect, alphabet), dialect, alphabet)
    if len(pattern) + len(program.code) <= _CACHED_SIZE:
        if len(_cache) >= _CACHED_PATTERNS:
            _cache.clear()
        _cache[pattern, dialect, alphabet] = program
    return program


def _match(program: Program, subject: str, dialect: "Dialect", alphabet: "Locale") -> Match | None:
    if dialect.invalid_byte_spoils_match and not subject.isascii() and alphabet.multibyte:
        from sya_expr.bre.frontier import reads_invalid_byte

        if reads_invalid_byte(program, subject):
            return None
    return longest_match(program, subject)
