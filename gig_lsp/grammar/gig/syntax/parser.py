"""Reads the statements of a `.gig` file into its syntax tree."""

from dataclasses import replace
from itertools import pairwise
from typing import Final

from gig_lsp.grammar.gig.syntax.ast import (
    MARK,
    NAME,
    POSITIONS,
    REGEX,
    STRING,
    DisplaySyntax,
    FileSyntax,
    NodeSyntax,
    RuleSyntax,
    StartSyntax,
    TerminalSyntax,
    Token,
)
from gig_lsp.grammar.gig.syntax.tokenizer import Statement, statements
from gig_lsp.grammar.problems import Problem, ProblemError
from gig_lsp.text.wording import did_you_mean, quoted

KEYWORDS: Final = ("start", "token", "words", "ignore", "barrier", "display")
MAX_NESTING: Final = 100
"""Code that walks a rule recurses on its depth; this keeps that well inside Python's stack."""

_TERMINAL: Final = (NAME, STRING, REGEX)
_A_TERMINAL: Final = 'a terminal: a name, a `"literal"` or a `/regex/`'


def read_syntax(text: str, path: str) -> tuple[FileSyntax, list[Problem]]:
    """A statement with a mistake gives one problem and is left out; the others are still read."""
    file = FileSyntax()
    problems: list[Problem] = []
    for statement in statements(text, path):
        if statement.problem is not None:
            problems.append(statement.problem)
            continue
        try:
            _Parser(statement).statement(file)
        except ProblemError as error:
            problems.append(error.problem)
    return file, problems


class _Parser:
    def __init__(self, statement: Statement) -> None:
        self.tokens = statement.tokens
        self.doc = statement.doc
        self.at = 0
        self.in_addendum = False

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

    def statement(self, file: FileSyntax) -> None:
        first = self.need("a rule's name or a declaration", NAME)
        if self.take(":"):
            file.rules.append(self.rule(first))
        elif first.text == "start":
            atoms = self.atoms()
            optional = bool(self.take("|") and self.need("`_`", "_"))
            self.finish()
            file.starts.append(StartSyntax(atoms, optional))
        elif first.text in ("token", "words"):
            file.terminals.append(self.terminal(first))
        elif first.text == "ignore":
            file.ignored += self.several(_A_TERMINAL, *_TERMINAL)
        elif first.text == "barrier":
            file.barriers += self.several(_A_TERMINAL, *_TERMINAL)
        elif first.text == "display":
            atoms = self.atoms()
            self.need("`=`", "=")
            text = self.need('a name in quotes, such as `"a term"`', STRING)
            self.finish()
            file.displays.append(DisplaySyntax(atoms, text))
        else:
            advice = did_you_mean(first.text, KEYWORDS) or (
                f"A statement is a rule, `name: pattern => addendum`, or starts with {', '.join(KEYWORDS)}."
            )
            if any(token.text == "=>" for token in self.tokens):
                advice = "A rule starts with its name and a colon: `name: pattern => addendum`."
            raise ProblemError(first.place, f"{quoted(first.text)} does not start a statement. {advice}")

    def terminal(self, keyword: Token) -> TerminalSyntax:
        name = self.need("a name", NAME)
        self.need("`=`", "=")
        if keyword.text == "words":
            return TerminalSyntax(keyword, name, self.several("a word", NAME, STRING), 0, self.doc)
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
        return TerminalSyntax(keyword, name, [body], priority, self.doc)

    def rule(self, name: Token) -> RuleSyntax:
        pattern = self.graphs()
        self.need("`=>`", "=>")
        self.in_addendum = True
        addenda = self.graphs()
        self.finish()
        text = "".join(" " * (one.end < two.start) + two.text for one, two in pairwise(self.tokens[1:]))
        return RuleSyntax(name, pattern, addenda, text.strip(), self.doc)

    def graphs(self) -> list[NodeSyntax]:
        graphs: list[NodeSyntax] = []
        while not graphs or self.take(","):
            if self.peek().text in ("[", "("):
                graphs.append(NodeSyntax(self.peek()))
                self.phrase(graphs[-1], 1)
            else:
                graphs.append(self.node(0))
        return graphs

    def atoms(self, node: NodeSyntax | None = None) -> list[Token]:
        """A label. With `node`, it may hold a `&`."""
        kinds = (NAME,) if node is None else (NAME, "&")
        braced = self.take("{")
        atoms = [self.need("a label", *kinds)]
        while braced and self.need("`,` or `}`", ",", "}").text == ",":
            atoms.append(self.need("a type atom", *kinds))
        if node is not None:
            node.inherits = next((atom for atom in atoms if atom.kind == MARK), None)
        return [atom for atom in atoms if atom.kind == NAME]

    def node(self, depth: int) -> NodeSyntax:
        node = NodeSyntax(self.peek())
        if depth > MAX_NESTING:
            raise ProblemError(node.first.place, f"A rule may nest {MAX_NESTING} nodes deep at most.")
        if node.first.kind in (STRING, REGEX):
            example = quoted(f"Label > {node.first.text}")
            raise ProblemError(
                node.first.place, f"A lexeme needs a node of its own above it: write {example}."
            )
        node.anchor = self.take("*")
        if node.anchor is None and (self.peek(1).kind == NAME or self.peek(1).text in ("{", "&")):
            node.anchor = self.take(*POSITIONS)
            if node.anchor is None and node.first.kind == NAME and not self.in_addendum and depth == 0:
                raise ProblemError(
                    node.first.place,
                    f"{quoted(node.first.text)} is not a position: use `ancestor`, `next` or `later`.",
                )
        node.atoms = self.atoms(node)
        if self.take("@"):
            node.index = self.need("a coreference index", NAME)
        if self.take("?"):
            node.dangling = True
            if self.peek().text == ">":
                raise ProblemError(
                    self.peek().place, "A dangling node has nothing below it: drop the `?` or the `>`."
                )
        elif self.take(">"):
            self.below(node, depth + 1)
        return node

    def below(self, node: NodeSyntax, depth: int) -> None:
        token = self.peek()
        ends_chain = token.kind == NAME and self.peek(1).text in ("", ",", ";", "]", ")", "|")
        if self.take("_"):
            node.gap = True
        elif token.text in ("[", "("):
            self.phrase(node, depth)
        elif token.kind in (STRING, REGEX) or (ends_chain and self.in_addendum):
            while not node.lexeme or self.take("|"):
                node.lexeme.append(self.need(_A_TERMINAL, *_TERMINAL))
        else:
            node.members.append(self.node(depth))

    def phrase(self, parent: NodeSyntax, depth: int) -> None:
        parent.bracket = self.need("a phrase", "[", "(")
        while not parent.members or self.take(","):
            function = None
            if self.peek(1).text == ":":
                function = self.need("a function", NAME)
                self.at += 1
            parent.members.append(self.node(depth))
            parent.members[-1].function = function
        if parent.free and self.take(";"):
            while not parent.constraints or self.take(","):
                earlier = self.need("a function", NAME)
                self.need("`<`", "<")
                parent.constraints.append((earlier, self.need("a function", NAME)))
        closer = ")" if parent.free else "]"
        self.need(f"`,` or `{closer}`", closer)
