"""Which shell has which builtin. What each one does is in `builtins`.

A builtin that only stands in for a program, as ksh's `sleep` does, is left out.
"""

from functools import cache

_OF_POSIX = """. : [ alias bg break cd command continue echo eval exec exit export false fg getopts hash jobs
    kill printf pwd read readonly return set shift test times trap true type ulimit umask unalias unset
    wait"""
IN_EVERY_SHELL = frozenset(_OF_POSIX.split())
_ALSO_IN = {
    "dash": "chdir fc local",
    "busybox": "chdir help history let local source",
    "bash": """bind builtin caller compgen complete compopt declare dirs disown enable fc help history let
        local logout mapfile popd pushd readarray shopt source suspend typeset""",
    "ksh93": """autoload builtin compound disown enum fc float functions hist integer let nameref print
        redirect source stop suspend typeset whence""",
    "mksh": """autoload bind builtin chdir fc functions global history integer let local login nameref print r
        source suspend typeset whence""",
    "zsh": """- autoload bindkey builtin bye chdir compadd comparguments compcall compctl compdescribe
        compfiles compgroups compquote compset comptags comptry compvalues declare dirs disable disown echotc
        echoti emulate enable fc float foreach functions getln history integer let limit local log logout
        nocorrect noglob popd print private pushd pushln r rehash repeat sched setopt source suspend ttyctl
        typeset unfunction unhash unlimit unsetopt vared whence where which zcompile zformat zle zmodload
        zparseopts zregexparse zstyle""",
}
NAMES_OF = {shell: IN_EVERY_SHELL.union(names.split()) for shell, names in _ALSO_IN.items()}
IN_SOME_SHELL = frozenset[str]().union(*NAMES_OF.values())


def _shells_behind(program: str) -> list[str]:
    """Those that may run a script with this program in its `#!` line."""
    if program in NAMES_OF:
        return [program]
    if program == "ksh":
        return ["ksh93", "mksh"]
    return [shell for shell in NAMES_OF if shell != "zsh"]


@cache
def possible_builtins(program: str) -> frozenset[str]:
    return frozenset[str]().union(*(NAMES_OF[shell] for shell in _shells_behind(program)))


@cache
def sure_builtins(program: str) -> frozenset[str]:
    return IN_SOME_SHELL.intersection(*(NAMES_OF[shell] for shell in _shells_behind(program)))
