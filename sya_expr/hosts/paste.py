"""Picks the commands out of text as people paste it: a terminal, a trace, a Dockerfile or a workflow."""

import re
from dataclasses import dataclass, field, replace

from sya_expr.hosts.edited import Edit, Edited
from sya_expr.hosts.sources import Source
from sya_expr.shell.quoting import quote

_PROMPT = re.compile(
    r""" [ \t]* (?: \([\w.-]+\)[ ] )?              # a virtual environment
    (?: [$%❯] | ➜[ ]+\S+ (?:[ ]git:\(\S*\))? (?:[ ]✗)?
      | \[[^]\n]*[@ ~/][^]\n]*(?<![ ])\][ ]?[$#%]  # [me@box tmp]#
      | [\w.-]+@[\w.-]+ [^$#%=`\n]*? [$#%>]        # me@box:~$
      | [\w.-]+: [~/\w][^\s$#]* (?:[ ]\w+)? [ ]?[$#]  # box:tmp me$
      | -?[a-z]*sh(?:-[\d.]+)?[$#] | [~/][^\s$#]*[ ]?[$#%] | [\w-]+%
    ) (?: [ ]+ | $ )""",
    re.VERBOSE,
)
_ROOT_PROMPT = re.compile(r"[ \t]*# +(?=expr .*[\d$*'\x22]|\w+=\S|echo )")
_CONTINUATION = re.compile(r"[ \t]*(?:[a-z ]*>)(?: |$)")
_LOG_PREFIX = r"(?:\d{4}-\d\d-\d\dT\S+ |\[?\d\d:\d\d:\d\d\]? |#\d+ [\d.]+ )?"
_TRACE = re.compile(rf"[ \t]*{_LOG_PREFIX}\++ ?(?:\S+:\d+(?::\S*)?[>:] )?(?=\S)")
_DOCKER = re.compile(r"[ \t]*(?:Step \d+/\d+ : |(?:#\d+|=>(?: ERROR)?) \[[^]]*\] )?RUN (?:--\S+ )* *")
_YAML = re.compile(
    r"([ \t]*(?:- +)?)(run|(?:before_|after_)?script|shell|command|cmd): *(?:([|>][-+]?|) *$)?"
)
_YAML_ITEM = re.compile(r"[ \t]*- +(?:\|[-+]?$)?")
_MESSAGE = re.compile(
    r"(?:.*[\s/:])?g?expr: .*|.*\.\w*sh: (?:line )?\d+: .*|\S+: line \d+: .*|-?(?:ba|z|da)?sh(?::\d+)?: .*"
    r"|Try .*expr --help.*|make(?:\[\d+\])?: .*"
)
_PROSE = re.compile(r"(?!echo |for |case |while |until |if |read |set |local )\w[\w']*,? [\w\s,.'?!:()-]+")
_MAKEFILE = re.compile(
    r"\$[({]shell\s|^[^\s#=:][^=:\n]*:(?!=).*\n(?:[#\n].*\n)*\t|^\t[@-]|^\t.*\$\$[({\w]", re.M
)


@dataclass
class Paste:
    source: Source
    cut: Edited  # finds a span of the source in the text as it was pasted
    messages: list[tuple[int, str]]  # what looks like output of expr or the shell, with its offset
    is_trace: bool = False  # the shell had already expanded these words


@dataclass
class _Lines:
    """Decides line by line. Each is dropped, unless some of it is kept."""

    lines: list[str]
    kept: dict[int, tuple[int, int]] = field(default_factory=dict)  # by line, the columns
    new_shells: list[int] = field(default_factory=list)

    def keep(self, number: int, start: int = 0, end: int | None = None) -> None:
        self.kept[number] = start, len(self.lines[number]) if end is None else end

    def start_shell(self) -> None:
        if self.kept:
            self.new_shells.append(len(self.kept))

    def continues(self, number: int) -> bool:
        return number - 1 in self.kept and self.lines[number - 1].endswith("\\")

    def has(self, prefix: re.Pattern[str]) -> bool:
        return any(prefix.match(line) for line in self.lines)

    @property
    def has_expr(self) -> bool:
        return any("expr" in self.lines[number][start:] for number, (start, _) in self.kept.items())

    def after(self, prompt: re.Pattern[str]) -> None:
        for number, line in enumerate(self.lines):
            found = prompt.match(line) or (number - 1 in self.kept and _CONTINUATION.match(line))
            if self.continues(number) and not found:
                self.keep(number)
            elif found and line[found.end() :]:
                self.keep(number, found.end())

    def dockerfile(self) -> None:
        for number, line in enumerate(self.lines):
            if found := _DOCKER.match(line):
                self.start_shell()
                self.keep(number, found.end())
            elif self.continues(number):
                self.keep(number)

    def workflow(self) -> None:
        block, margin = None, None  # the indentation of the key whose block we are in, and of its lines
        for number, line in enumerate(self.lines):
            indentation = len(line) - len(line.lstrip())
            if (
                block is not None
                and line.strip()
                and (indentation > block or (indentation == block and _YAML_ITEM.match(line)))
            ):
                margin = indentation if margin is None else margin
                item = _YAML_ITEM.match(line) if indentation == margin else None
                self.scalar(number, item.end()) if item else self.keep(number, min(margin, indentation))
            elif found := _YAML.match(line):
                self.start_shell()
                block, margin = (None if found[3] is None else found.end(1)), None
                if (found[3] is None and "expr" in line) or found[2] == "run":
                    self.scalar(number, found.end())
            elif line.strip():
                block = None

    def scalar(self, number: int, start: int) -> None:
        rest = self.lines[number][start:]
        if re.fullmatch(r"""'[^']*'|"[^"\\]*\"""", rest):
            self.keep(number, start + 1, start + len(rest) - 1)
        elif rest:
            self.keep(number, start)


def pick_commands(text: str, drops_prose: bool = False) -> Paste:
    raw = text.split("\n")
    lines = _Lines([line.removesuffix("\r") for line in raw])
    source, is_trace = Source("", may_be_fragment=True), False
    is_script = text.lstrip("\ufeff").startswith("#!")
    uncommented = [
        line
        for line in lines.lines
        if "expr" in line and not _is_message(line) and not re.match(r"\s*#", line)
    ]
    if not is_script and (lines.has(_PROMPT) or not uncommented):
        lines.after(_PROMPT if lines.has(_PROMPT) else _ROOT_PROMPT)
    if not is_script and not lines.has_expr:
        lines = _Lines(lines.lines)
        if lines.has(_DOCKER):
            lines.dockerfile()
            source = replace(source, shell="sh" if "bash" not in text else "")
        elif lines.has(_YAML):
            lines.workflow()
            source = replace(source, options=frozenset(["errexit"]))
    if not is_script and not lines.has_expr and all(map(_TRACE.match, uncommented)):
        lines, source, is_trace = _Lines(lines.lines), Source("", may_be_fragment=True), True
        for number, line in enumerate(lines.lines):
            if (found := _TRACE.match(line)) and re.match(r"(?:\S*/)?g?expr ", line[found.end() :]):
                lines.keep(number, found.end())
    if not lines.has_expr or is_script:
        lines, source, is_trace = _Lines(raw), Source("", may_be_fragment=True), False
        for number, line in enumerate(raw):
            if drops_prose and _PROSE.fullmatch(line) and "expr " not in line:
                continue
            if not (line.startswith("```") or _is_message(line) or (not is_script and _PROMPT.match(line))):
                lines.keep(number)

    cuts, messages, offset, last = [], [], 0, max(lines.kept, default=0)
    for number, line in enumerate(raw):
        end = min(offset + len(line) + 1, len(text))
        if number not in lines.kept:
            cuts.append(Edit((offset, end), ""))
            messages += [(offset, line)] * _is_message(line)
        else:
            start, stop = lines.kept[number]
            command = line[start:stop]
            cuts.append(Edit((offset, offset + start), ""))
            if is_trace and "'" not in command:  # dash does not quote what it traces
                cuts += [
                    Edit((offset + start + word.start(), offset + start + word.end()), quote(word[0]))
                    for word in re.finditer(r"\S*[^\w\s]\S*", command)
                ]
            cuts.append(
                Edit((offset + stop, end if number == last and end < len(text) else offset + len(line)), "")
            )
        offset = end
    cut = Edited(text, [each for each in cuts if each.text or each.span[0] < each.span[1]])
    commands = cut.text if cut.text.endswith("\r\n") else cut.text.rstrip("\n")
    is_makefile = not is_script and bool(_MAKEFILE.search(commands))
    new_shells = tuple(sorted({number for number in lines.new_shells if number < len(lines.kept)}))
    return Paste(
        replace(source, text=commands, is_makefile=is_makefile, new_shells=new_shells),
        cut,
        messages,
        is_trace,
    )


def _is_message(line: str) -> bool:
    return bool(_MESSAGE.fullmatch(line.strip())) and not re.search(
        r"\b(?:echo|printf|grep)\b.*expr: |[`(]expr ", line
    )
