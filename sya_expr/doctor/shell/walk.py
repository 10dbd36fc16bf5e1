"""Lists what is in a tree, in no particular order."""

from collections.abc import Iterator

from sya_expr.doctor.shell import syntax


def commands_in(script: syntax.Script) -> Iterator[tuple[syntax.Command, str]]:
    """Each with the name of the function that it is in, if any.

    Those in substitutions are among them, but not those that are handed to `sh -c`.
    """
    pending = [(command, "") for command in _commands_of(script.chains)]
    while pending:
        command, function = pending.pop()
        yield command, function
        inside = _commands_inside(command)
        for part in active_expansions(words_of(command)):
            if isinstance(part, syntax.Substitution):
                inside += _commands_of(part.script.chains)
        if isinstance(command, syntax.Function):
            function = command.name
        pending += [(inner, function) for inner in inside]


def active_expansions(words: list[syntax.Word]) -> list[syntax.Expansion]:
    """Without those of the inert words."""
    return [part for word in words if not word.is_inert for part in syntax.expansions_in(word.parts)]


def words_of(command: syntax.Command) -> list[syntax.Word]:
    """Its own, and not those of the commands inside it."""
    words = command.words_of_redirects
    match command:
        case syntax.Simple():
            for assignment in command.assignments:
                words += assignment.words
            words += command.words
        case syntax.Case():
            words += [command.subject, *(pattern for arm in command.arms for pattern in arm.patterns)]
        case syntax.For():
            words += command.values or []
        case syntax.Conditional():
            words += command.words
        case syntax.ArithmeticCommand(part) | syntax.ArithmeticFor(part):
            words.append(syntax.Word(part.source, part.span, [part]))
    return words


def _commands_of(chains: list[syntax.Chain]) -> list[syntax.Command]:
    return [command for chain in chains for pipeline in chain.pipelines for command in pipeline.commands]


def _commands_inside(command: syntax.Command) -> list[syntax.Command]:
    match command:
        case syntax.Simple():
            return []
        case syntax.Group() | syntax.Subshell() | syntax.For() | syntax.ArithmeticFor():
            return _commands_of(command.body)
        case syntax.While():
            return _commands_of(command.condition + command.body)
        case syntax.If():
            chains = [chain for branch in command.branches for chain in branch.condition + branch.body]
            return _commands_of(chains + command.otherwise)
        case syntax.Case():
            return _commands_of([chain for arm in command.arms for chain in arm.body])
        case syntax.Function():
            return [command.body]
    return []
