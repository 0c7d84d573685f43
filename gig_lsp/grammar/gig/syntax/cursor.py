"""A place in the tokens of one statement, with the small things that every kind of statement has."""

from dataclasses import replace
from typing import Final

from gig_lsp.grammar.gig.syntax.ast import MARK, NAME, REGEX, STRING, SettingSyntax, Token
from gig_lsp.grammar.problems import ProblemError
from gig_lsp.text.wording import quoted

TERMINAL: Final = (NAME, STRING, REGEX)
A_TERMINAL: Final = 'a terminal: a name, a `"literal"` or a `/regex/`'


class Cursor:
    def __init__(self, tokens: list[Token], at: int = 0) -> None:
        self.tokens = tokens
        self.at = at

    def peek(self, ahead: int = 0) -> Token:
        if self.at + ahead < len(self.tokens):
            return self.tokens[self.at + ahead]
        return replace(self.tokens[-1], kind=MARK, text="")

    def take(self, *texts: str) -> Token | None:
        token = self.peek()
        if token.text not in texts:
            return None
        self.at += 1
        return token

    def need(self, what: str, *kinds_or_marks: str) -> Token:
        token = self.peek()
        if (token.text if token.kind == MARK else token.kind) not in kinds_or_marks:
            if token.text:
                raise ProblemError(token.place, f"Expected {what}, but found {quoted(token.text)}.")
            raise ProblemError(token.place, f"Expected {what} after {quoted(self.tokens[-1].text)}.")
        self.at += 1
        return token

    def several(self, what: str, *kinds: str) -> list[Token]:
        tokens = [self.need(what, *kinds)]
        while self.peek().text:
            tokens.append(self.need(what, *kinds))
        return tokens

    def finish(self) -> None:
        token = self.peek()
        if token.text:
            continues = token.place.line > self.tokens[self.at - 1].place.line
            why = " An indented line continues the statement above it." if continues else ""
            raise ProblemError(
                token.place, f"Expected the end of the statement, but found {quoted(token.text)}.{why}"
            )

    def atoms(self, *marks: str) -> list[Token]:
        """Those of a label, which may be one of the `marks` too."""
        braced = self.take("{")
        atoms = [self.need("a label", NAME, *marks)]
        while braced and self.need("`,` or `}`", ",", "}").text == ",":
            atoms.append(self.need("a type atom", NAME, *marks))
        return atoms

    def settings(self) -> list[SettingSyntax]:
        """The features in `[...]`, if any come next."""
        settings: list[SettingSyntax] = []
        if self.take("["):
            while not settings or self.need("`,` or `]` after a feature", ",", "]").text == ",":
                settings.append(self._setting())
        return settings

    def _setting(self) -> SettingSyntax:
        feature = None
        if self.peek(1).text == "=":
            feature = self.need("a feature", NAME)
            self.at += 1
        if self.take("?"):
            return SettingSyntax(feature, [], self.need("a variable's name", NAME))
        if self.peek().text == "*" or self.peek(1).text in (">", ":", "?"):
            raise ProblemError(
                self.peek().place, "`[` straight after a label holds its features. For a phrase, write `> [`."
            )
        values: list[Token] = []
        while not values or self.take("|"):
            values.append(self.need("a feature's value", NAME))
        return SettingSyntax(feature, values, None)
