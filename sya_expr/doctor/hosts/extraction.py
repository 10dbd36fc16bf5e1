"""Takes the shell out of a text, with the module of its host."""

from sya_expr.doctor.hosts import script
from sya_expr.doctor.hosts.kinds import SCRIPT
from sya_expr.doctor.hosts.pieces import CONFIGURE_VARIABLE, Piece
from sya_expr.doctor.hosts.sources import Source, as_meant
from sya_expr.doctor.shell.launchers import SHELLS
from sya_expr.doctor.shell.syntax import HOLE


def pieces_of(source: Source) -> list[Piece]:
    """Raises Unreadable for a program in another language."""
    file = as_meant(source)
    pieces = list(script.pieces(file, source) if source.host is SCRIPT else source.host.reader.pieces(file))
    if source.name.endswith(".in"):
        pieces = [each._replace(excerpt=each.excerpt.replacing(CONFIGURE_VARIABLE, HOLE)) for each in pieces]
    return [_under(source.shell, piece) for piece in pieces] if source.shell else pieces


def _under(shell: str, piece: Piece) -> Piece:
    return piece._replace(launch=piece.launch._replace(syntax=SHELLS[shell], program=shell))
