"""The terminals of a `.gig` grammar: those declared by name, and those written in place."""

import regex

from gig_lsp.grammar.gig.syntax.ast import NAME, STRING, FileSyntax, TerminalSyntax, Token
from gig_lsp.grammar.problems import Problem, ProblemError
from gig_lsp.grammar.regex.pattern import Pattern, PatternError
from gig_lsp.grammar.terminal import Terminal, end_of_text
from gig_lsp.text.wording import did_you_mean, noun_for, quoted

_WORDS = regex.compile(r"\w+(?:[-'’ ]\w+)*")
_FLAGS = "imsxu"


class Lexicon:
    def __init__(self, file: FileSyntax, problems: list[Problem]) -> None:
        self.terminals = [end_of_text()]
        self.named: dict[str, Terminal] = {}
        self._spelt: dict[tuple[str, str, str], Terminal] = {}
        self._has_words = any(terminal.keyword.text == "words" for terminal in file.terminals)
        for declaration in file.terminals:
            try:
                self._declare(declaration)
            except ProblemError as error:
                problems.append(error.problem)
        for tokens, barrier in ((file.ignored, False), (file.barriers, True)):
            for token in tokens:
                try:
                    self._set_aside(token, barrier)
                except ProblemError as error:
                    problems.append(error.problem)

    def resolve(self, token: Token) -> Terminal:
        if token.kind != NAME:
            if (token.kind, token.value, token.flags) not in self._spelt:
                self._spell(self._add("", quoted(token.text), token), token)
            return self._spelt[token.kind, token.value, token.flags]
        name = token.text
        if name not in self.named:
            advice = did_you_mean(name, self.named) or (
                f"Declare it with `token` or `words`; a dangling node is written `{name}?`."
            )
            raise ProblemError(token.place, f"No terminal is called {quoted(name)}. {advice}")
        return self.named[name]

    def _add(self, name: str, display: str, token: Token) -> Terminal:
        self.terminals.append(Terminal(len(self.terminals), name, display, place=token.place))
        return self.terminals[-1]

    def _declare(self, declaration: TerminalSyntax) -> None:
        name = declaration.name.text
        if name in self.named and (first := self.named[name].place):
            raise ProblemError(
                declaration.name.place, f"{quoted(name)} is already declared, on line {first.line}."
            )
        display = noun_for(name)
        terminal = self.named[name] = self._add(name, display, declaration.name)
        terminal.priority = declaration.priority
        terminal.doc = declaration.doc
        if declaration.keyword.text == "token":
            self._spell(terminal, declaration.body[0])
            return
        entries = [" ".join((t.value if t.kind == STRING else t.text).split()) for t in declaration.body]
        for entry, token in zip(entries, declaration.body, strict=True):
            if not _WORDS.fullmatch(entry):
                raise ProblemError(
                    token.place, f"{quoted(token.text)} is not a word. Declare it with `token`."
                )
        terminal.words = tuple(dict.fromkeys(entries))

    def _spell(self, terminal: Terminal, token: Token) -> None:
        self._spelt.setdefault((token.kind, token.value, token.flags), terminal)
        if token.kind != STRING:
            terminal.pattern = _pattern(token)
            return
        if not token.value:
            raise ProblemError(token.place, "A literal cannot be empty. A gap is written `_`.")
        terminal.display = "the end of the line" if token.value == "\n" else quoted(token.value)
        if self._has_words and _WORDS.fullmatch(token.value):
            terminal.words = (token.value,)
        else:
            terminal.literal = token.value
            terminal.ignore_case = bool(token.flags)

    def _set_aside(self, token: Token, barrier: bool) -> None:
        terminal = self.resolve(token)
        if terminal.ignored if barrier else terminal.barrier:
            raise ProblemError(token.place, f"{quoted(token.text)} cannot be both ignored and a barrier.")
        terminal.barrier = barrier
        terminal.ignored = not barrier


def _pattern(token: Token) -> Pattern:
    for flag in token.flags:
        if flag not in _FLAGS:
            raise ProblemError(token.place, f"`{flag}` is not a regex flag. The flags are `{_FLAGS}`.")
    source = token.value
    if token.flags:
        # Under `x`, a comment would otherwise swallow the closing parenthesis.
        end = "\n" if "x" in token.flags else ""
        source = f"(?{token.flags}:{source}{end})"
    try:
        return Pattern(source)
    except PatternError as error:
        raise ProblemError(token.place, f"The regex {quoted(token.text)} cannot be used: {error}") from None
