"""The terminals of a `.gig` grammar: those declared by name, and those written in place."""

from gig_lsp.grammar.gig.compile.endings import WORDS, Endings
from gig_lsp.grammar.gig.compile.features import Features
from gig_lsp.grammar.gig.compile.labels import make_label
from gig_lsp.grammar.gig.syntax.ast import NAME, STRING, FileSyntax, Token, TokenSyntax, WordsSyntax
from gig_lsp.grammar.problems import Problem, ProblemError
from gig_lsp.grammar.regex.pattern import Pattern, PatternError
from gig_lsp.grammar.terminal import Terminal, end_of_text
from gig_lsp.graph.node import Label
from gig_lsp.text.wording import did_you_mean, noun_for, quoted

_FLAGS = "imsxu"


class Lexicon:
    def __init__(self, file: FileSyntax, problems: list[Problem]) -> None:
        self.features = Features(file.features, problems)
        self.terminals = [end_of_text()]
        self.named: dict[str, list[Terminal]] = {}
        """A word class has a terminal for each set of features among its words."""
        self._declarations: dict[str, TokenSyntax | WordsSyntax] = {}
        self._spelt: dict[tuple[str, str, str], Terminal] = {}
        self._has_words = any(isinstance(each, WordsSyntax) for each in file.terminals)
        self._endings = Endings(file.endings, self.features, problems)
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
        for token in file.reserved:
            try:
                for terminal in self.resolve(token):
                    terminal.reserved = True
            except ProblemError as error:
                problems.append(error.problem)

    def resolve(self, token: Token) -> list[Terminal]:
        if token.kind != NAME:
            if (token.kind, token.value, token.flags) not in self._spelt:
                self._spell(self._add("", quoted(token.text), token), token)
            return [self._spelt[token.kind, token.value, token.flags]]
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

    def _declare(self, declaration: TokenSyntax | WordsSyntax) -> None:
        name = declaration.name
        first = self._declarations.setdefault(name.text, declaration)
        if first is not declaration and TokenSyntax in (type(first), type(declaration)):
            raise ProblemError(
                name.place,
                f"{quoted(name.text)} is already declared, {first.name.place.seen_from(name.place)}.",
            )
        terminals = self.named.setdefault(name.text, [])
        if isinstance(declaration, TokenSyntax):
            terminals.append(self._add(name.text, noun_for(name.text), name))
            terminals[0].priority, terminals[0].doc = declaration.priority, declaration.doc
            self._spell(terminals[0], declaration.body)
            return
        words: dict[Label, list[str]] = {}
        for word, values in self._endings.forms(declaration):
            words.setdefault(make_label((), values), []).append(word)
        known = {terminal.features: terminal for terminal in terminals}
        for features, more in words.items():
            if features not in known:
                terminals.append(known.setdefault(features, self._add(name.text, noun_for(name.text), name)))
                terminals[-1].features, terminals[-1].doc = features, declaration.doc or first.doc
            known[features].words = tuple(dict.fromkeys((*known[features].words, *more)))

    def _spell(self, terminal: Terminal, token: Token) -> None:
        self._spelt.setdefault((token.kind, token.value, token.flags), terminal)
        if token.kind != STRING:
            terminal.pattern = _pattern(token)
            return
        if not token.value:
            raise ProblemError(token.place, "A literal cannot be empty. A gap is written `_`.")
        terminal.display = "the end of the line" if token.value == "\n" else quoted(token.value)
        if self._has_words and WORDS.fullmatch(token.value):
            terminal.words = (token.value,)
        else:
            terminal.literal = token.value
            terminal.ignore_case = bool(token.flags)

    def _set_aside(self, token: Token, barrier: bool) -> None:
        for terminal in self.resolve(token):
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
