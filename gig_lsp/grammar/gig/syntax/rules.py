"""Reads a rule: its context pattern and its addenda, or the template that it uses."""

from dataclasses import replace
from typing import Final

from gig_lsp.grammar.gig.syntax.ast import (
    MARK,
    NAME,
    POSITIONS,
    REGEX,
    STRING,
    LexemeSyntax,
    NodeSyntax,
    RuleSyntax,
    Token,
    UseSyntax,
    spelling,
    words_text,
)
from gig_lsp.grammar.gig.syntax.cursor import A_TERMINAL, TERMINAL, Cursor
from gig_lsp.grammar.problems import ProblemError
from gig_lsp.text.wording import quoted

MAX_NESTING: Final = 100
"""Code that walks a rule recurses on its depth; this keeps that well inside Python's stack."""


def read_rule(name: Token, cursor: Cursor, doc: str) -> RuleSyntax | UseSyntax:
    """The cursor is after the colon."""
    parser = _RuleParser(cursor.tokens, cursor.at)
    if parser.peek().kind == NAME and parser.peek(1).text == "(":
        return UseSyntax(name, parser.need("a template", NAME), parser.arguments(), doc)
    pattern = parser.graphs()
    parser.need("`=>`", "=>")
    parser.in_addendum = True
    addenda = parser.graphs()
    parser.finish()
    return RuleSyntax(name, pattern, addenda, spelling(cursor.tokens[cursor.at :]), doc)


class _RuleParser(Cursor):
    in_addendum = False

    def arguments(self) -> list[list[Token]]:
        """Each is a member of a phrase, what may follow a `>`, or a variable."""
        self.in_addendum = True
        self.need("`(`", "(")
        arguments: list[list[Token]] = []
        while self.take(",") if arguments else self.peek().text != ")":
            start = self.at
            self.function()
            if self.take("?"):
                self.need("a variable", NAME)
            elif self.peek().kind in (STRING, REGEX):
                self.node(1)
            else:
                self.below(NodeSyntax(self.peek()), 1)
            arguments.append(self.tokens[start : self.at])
        self.need("`,` or `)`", ")")
        self.finish()
        return arguments

    def graphs(self) -> list[NodeSyntax]:
        graphs: list[NodeSyntax] = []
        while not graphs or self.take(","):
            if self.peek().text in ("[", "("):
                graphs.append(NodeSyntax(self.peek()))
                self.phrase(graphs[-1], 1)
            else:
                graphs.append(self.node(0))
        return graphs

    def node(self, depth: int) -> NodeSyntax:
        node = NodeSyntax(self.peek())
        if depth > MAX_NESTING:
            raise ProblemError(node.first.place, f"A rule may nest {MAX_NESTING} nodes deep at most.")
        if node.first.kind in (STRING, REGEX):
            if depth:
                return self.bare(node)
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
        atoms = self.atoms("&")
        node.atoms = [atom for atom in atoms if atom.kind == NAME]
        node.inherits = next((atom for atom in atoms if atom.kind == MARK), None)
        node.settings = self.settings()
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

    def bare(self, node: NodeSyntax) -> NodeSyntax:
        """A member that is only a literal or a regex. In a pattern it is any node with that lexeme."""
        self.lexeme(node)
        node.is_bare, node.dangling = True, bool(self.take("?"))
        if node.dangling or self.in_addendum:
            node.atoms = [replace(node.first, kind=NAME, text=words_text(node.lexeme))]
        if node.dangling and not self.in_addendum:
            node.lexeme = []
        return node

    def lexeme(self, node: NodeSyntax) -> None:
        while not node.lexeme or self.take("|"):
            node.lexeme.append(LexemeSyntax(self.need(A_TERMINAL, *TERMINAL), self.settings()))

    def function(self) -> Token | None:
        if self.peek(1).text != ":":
            return None
        function = self.need("a function", NAME)
        self.at += 1
        return function

    def below(self, node: NodeSyntax, depth: int) -> None:
        token = self.peek()
        if self.take("_"):
            node.gap = True
        elif token.text in ("[", "("):
            self.phrase(node, depth)
        elif token.kind in (STRING, REGEX) or (self.in_addendum and self.ends_chain()):
            self.lexeme(node)
        else:
            node.members.append(self.node(depth))

    def ends_chain(self) -> bool:
        """Whether a bare name comes next, with nothing after it but its features."""
        ahead = 1
        if self.peek(ahead).text == "[":
            while self.peek(ahead).text not in ("]", ""):
                ahead += 1
            ahead += 1
        return self.peek().kind == NAME and self.peek(ahead).text in ("", ",", ";", "]", ")", "|")

    def phrase(self, parent: NodeSyntax, depth: int) -> None:
        parent.bracket = self.need("a phrase", "[", "(")
        while not parent.members or self.take(","):
            function = self.function()
            parent.members.append(self.node(depth))
            parent.members[-1].function = function
        if parent.free and self.take(";"):
            while not parent.constraints or self.take(","):
                earlier = self.need("a function", NAME)
                self.need("`<`", "<")
                parent.constraints.append((earlier, self.need("a function", NAME)))
        closer = ")" if parent.free else "]"
        self.need(f"`,` or `{closer}`", closer)
