"""Reads the statements of a `.gig` file into its syntax tree."""

from typing import Final

from gig_lsp.grammar.gig.syntax.ast import (
    NAME,
    REGEX,
    STRING,
    DisplaySyntax,
    EndingsSyntax,
    EndingSyntax,
    FeatureSyntax,
    FileSyntax,
    StartSyntax,
    TemplateSyntax,
    Token,
    TokenSyntax,
    WordsSyntax,
    WordSyntax,
)
from gig_lsp.grammar.gig.syntax.cursor import A_TERMINAL, TERMINAL, Cursor
from gig_lsp.grammar.gig.syntax.rules import read_rule
from gig_lsp.grammar.gig.syntax.tokenizer import Statement, statements
from gig_lsp.grammar.problems import Problem, ProblemError
from gig_lsp.text.wording import did_you_mean, quoted

KEYWORDS: Final = (
    *("start", "token", "words", "ignore", "barrier", "display"),
    *("feature", "endings", "reserved", "template", "import"),
)


def read_syntax(text: str, path: str) -> tuple[FileSyntax, list[Problem]]:
    """A statement with a mistake gives one problem and is left out; the others are still read."""
    file = FileSyntax()
    problems: list[Problem] = []
    for statement in statements(text, path):
        try:
            read_statement(statement, file)
        except ProblemError as error:
            problems.append(error.problem)
    return file, problems


def read_statement(statement: Statement, file: FileSyntax) -> None:
    """Adds it to `file`, or raises ProblemError."""
    if statement.problem is not None:
        raise ProblemError(statement.problem.place, statement.problem.message)
    _Parser(statement).statement(file)


class _Parser(Cursor):
    def __init__(self, statement: Statement) -> None:
        super().__init__(statement.tokens)
        self.doc = statement.doc

    def statement(self, file: FileSyntax) -> None:
        first = self.need("a rule's name or a declaration", NAME)
        if self.take(":"):
            file.rules.append(read_rule(first, self, self.doc))
        elif first.text == "start":
            atoms, settings = self.atoms(), self.settings()
            optional = bool(self.take("|") and self.need("`_`", "_"))
            self.finish()
            file.starts.append(StartSyntax(atoms, settings, optional))
        elif first.text == "token":
            file.terminals.append(self.token())
        elif first.text == "words":
            file.terminals.append(self.words())
        elif first.text == "endings":
            file.endings.append(self.endings())
        elif first.text == "feature":
            file.features.append(self.feature())
        elif first.text == "ignore":
            file.ignored += self.several(A_TERMINAL, *TERMINAL)
        elif first.text == "barrier":
            file.barriers += self.several(A_TERMINAL, *TERMINAL)
        elif first.text == "reserved":
            file.reserved += self.several(A_TERMINAL, *TERMINAL)
        elif first.text == "template":
            file.templates.append(self.template())
        elif first.text == "import":
            source = self.need("a file's path in quotes, or the name of a bundled grammar", STRING, NAME)
            self.finish()
            file.imports.append(source)
        elif first.text == "display":
            atoms, settings = self.atoms(), self.settings()
            self.need("`=`", "=")
            text = self.need('a name in quotes, such as `"a term"`', STRING)
            self.finish()
            file.displays.append(DisplaySyntax(atoms, settings, text))
        else:
            advice = did_you_mean(first.text, KEYWORDS) or (
                f"A statement is a rule, `name: pattern => addendum`, or starts with {', '.join(KEYWORDS)}."
            )
            if any(token.text == "=>" for token in self.tokens):
                advice = "A rule starts with its name and a colon: `name: pattern => addendum`."
            raise ProblemError(first.place, f"{quoted(first.text)} does not start a statement. {advice}")

    def template(self) -> TemplateSyntax:
        name = self.need("a name", NAME)
        self.need("`(` and the template's parameters", "(")
        parameters: list[Token] = []
        while self.take(",") if parameters else self.peek().text != ")":
            parameter = self.need("a parameter", NAME)
            if any(each.text == parameter.text for each in parameters):
                raise ProblemError(parameter.place, f"{quoted(parameter.text)} is already a parameter.")
            parameters.append(parameter)
        takes_rest = bool(self.take("..."))
        self.need("`)` after the parameter that takes the rest" if takes_rest else "`,` or `)`", ")")
        self.need("`:`", ":")
        read_rule(name, self, self.doc)
        return TemplateSyntax(name, parameters, takes_rest, self.tokens[self.at :], self.doc)

    def token(self) -> TokenSyntax:
        name = self.defined()
        body = self.need('a `"literal"` or a `/regex/`', STRING, REGEX)
        priority = 0
        if self.take("priority"):
            number = self.need("a whole number", NAME)
            try:
                priority = int(number.text)
            except ValueError:
                raise ProblemError(
                    number.place, f"A priority is a whole number, not {quoted(number.text)}."
                ) from None
        self.finish()
        return TokenSyntax(name, body, priority, self.doc)

    def words(self) -> WordsSyntax:
        name, settings = self.need("a name", NAME), self.settings()
        endings = self.take("+") and self.need("the name of some endings", NAME)
        self.need("`=`", "=")
        entries: list[WordSyntax] = []
        while not entries or self.peek().text:
            entries.append(self.word())
            if self.take("("):
                while not entries[-1].irregular or not self.take(")"):
                    entries[-1].irregular.append(self.word())
        return WordsSyntax(name, settings, endings, entries, self.doc)

    def word(self) -> WordSyntax:
        return WordSyntax(self.need("a word", NAME, STRING), self.settings(), [])

    def endings(self) -> EndingsSyntax:
        name = self.defined()
        endings: list[EndingSyntax] = []
        while not endings or self.take(","):
            spellings: list[tuple[Token | None, Token]] = []
            while not spellings or self.take("|"):
                old = None
                if self.peek(1).text == ">" or self.peek().kind == REGEX:
                    old = self.need('what the stem ends in, such as `"y"`', STRING, REGEX)
                    self.need("`>`", ">")
                spellings.append((old, self.need('an ending in quotes, such as `"s"`', STRING)))
            endings.append(EndingSyntax(spellings, self.settings()))
        self.finish()
        return EndingsSyntax(name, endings)

    def feature(self) -> FeatureSyntax:
        feature = FeatureSyntax(self.defined(), [])
        while not feature.values or self.peek().text:
            if feature.values:
                self.need("`|` before the next value", "|")
            value = self.need("a value", NAME)
            feature.values.append((value, self.need("", STRING) if self.peek().kind == STRING else None))
        return feature

    def defined(self) -> Token:
        name = self.need("a name", NAME)
        self.need("`=`", "=")
        return name
