"""Lists what is in a tree, in no particular order."""

from collections.abc import Iterator

from sya_expr.doctor.shell.syntax import (
    ArithmeticCommand,
    ArithmeticFor,
    Case,
    Chain,
    Command,
    Conditional,
    Expansion,
    For,
    Function,
    Group,
    If,
    Script,
    Simple,
    Subshell,
    Substitution,
    While,
    Word,
    expansions_in,
)


def commands_in(script: Script) -> Iterator[tuple[Command, str]]:
    """Each with the name of the function that it is in, if any.

    Those in substitutions are among them, but not those that are handed to `sh -c`.
    """
    pending = [(command, "") for command in _commands_of(script.chains)]
    while pending:
        command, function = pending.pop()
        yield command, function
        inside = _commands_inside(command)
        for part in active_expansions(words_of(command)):
            if isinstance(part, Substitution):
                inside += _commands_of(part.script.chains)
        if isinstance(command, Function):
            function = command.name
        pending += [(inner, function) for inner in inside]


def active_expansions(words: list[Word]) -> list[Expansion]:
    """Without those of the inert words."""
    return [part for word in words if not word.is_inert for part in expansions_in(word.parts)]


def words_of(command: Command) -> list[Word]:
    """Its own, and not those of the commands inside it."""
    words = command.words_of_redirects
    match command:
        case Simple():
            for assignment in command.assignments:
                words += assignment.words
            words += command.words
        case Case():
            words += [command.subject, *(pattern for arm in command.arms for pattern in arm.patterns)]
        case For():
            words += command.values or []
        case Conditional():
            words += command.words
        case ArithmeticCommand(part) | ArithmeticFor(part):
            words.append(Word(part.source, part.span, [part]))
    return words


def _commands_of(chains: list[Chain]) -> list[Command]:
    return [command for chain in chains for pipeline in chain.pipelines for command in pipeline.commands]


def _commands_inside(command: Command) -> list[Command]:
    match command:
        case Simple():
            return []
        case Group() | Subshell() | For() | ArithmeticFor():
            return _commands_of(command.body)
        case While():
            return _commands_of(command.condition + command.body)
        case If():
            chains = [chain for branch in command.branches for chain in branch.condition + branch.body]
            return _commands_of(chains + command.otherwise)
        case Case():
            return _commands_of([chain for arm in command.arms for chain in arm.body])
        case Function():
            return [command.body]
    return []
