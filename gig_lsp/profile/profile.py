"""The profile itself. Each part is worked out when it is first asked for."""

from functools import cached_property

from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.regex.case import fold_case
from gig_lsp.profile.blocks import Blocks
from gig_lsp.profile.colors import terminal_colors
from gig_lsp.profile.definitions import Definitions
from gig_lsp.profile.lexemes import Enclosure, Role, StringTerminal, enclosures_of, role_of
from gig_lsp.profile.marks import CLINGS_LEFT, QUOTES, is_angle, wanted_closers
from gig_lsp.profile.name_rules import guessed_rules
from gig_lsp.profile.name_symbols import Symbols
from gig_lsp.profile.pairs import Pair, bracket_pairs, clause_keywords, keyword_pairs, quote_pairs, separators
from gig_lsp.profile.shape import Shape
from gig_lsp.profile.words import word_pattern


class Profile:
    """Terminals are given by their ids."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._overrides = grammar.overrides

    @cached_property
    def roles(self) -> list[Role]:
        roles = list(self._shape.roles)
        for terminal in self._quoting[1]:
            if roles[terminal] is Role.TEXT and self._stated_role(terminal) is None:
                roles[terminal] = Role.STRING
        return roles

    @cached_property
    def colors(self) -> list[str]:
        return terminal_colors(self._shape, self.roles)

    @cached_property
    def enclosures(self) -> list[Enclosure]:
        """Of comments and quoted strings, longest opener first."""
        found = [
            each._replace(is_comment=role is not Role.STRING)
            for role, enclosures in zip(self._shape.roles, self._enclosures, strict=True)
            if role in (Role.COMMENT, Role.LAYOUT, Role.STRING)
            for each in enclosures
            if role is not Role.STRING
            or (each.opener.endswith(each.closer) and each.closer[-1:] in tuple(QUOTES))
        ]
        return sorted(dict.fromkeys(found), key=lambda each: -len(each.opener))

    @cached_property
    def strings(self) -> list[StringTerminal]:
        """Those in any marks, as a regular expression is, and not only in quotes."""
        return [
            StringTerminal(
                each.id, each.pattern, [enclosure.opener for enclosure in self._enclosures[each.id]]
            )
            for each in self.grammar.terminals
            if self.roles[each.id] is Role.STRING and each.pattern
        ]

    @cached_property
    def brackets(self) -> frozenset[Pair]:
        """The pairs of marks that always nest."""
        return frozenset(pair for pair in self.pairs if self._shape.roles[pair[1]] is Role.MARK)

    @cached_property
    def pairs(self) -> frozenset[Pair]:
        """Brackets, and keywords such as `begin` and `end`."""
        if self._overrides.brackets is None:
            return frozenset(self._brackets[0] | keyword_pairs(self._shape))
        stated = self._overrides.brackets
        return frozenset(
            (a, b) for opener, closer in stated for a in self.spelt(opener) for b in self.spelt(closer)
        )

    @cached_property
    def partners(self) -> frozenset[Pair]:
        """The pairs, and those that belong together only when they are in one phrase: quotes, `<` and `>`."""
        return self.pairs | self.quote_pairs | self._brackets[1]

    @cached_property
    def quote_pairs(self) -> frozenset[Pair]:
        """The quotes that are lexemes of their own."""
        return frozenset(self._quoting[0])

    @cached_property
    def openers(self) -> frozenset[int]:
        return frozenset(opener for opener, _ in self.pairs)

    @cached_property
    def closers(self) -> frozenset[int]:
        return frozenset(closer for _, closer in self.pairs)

    @cached_property
    def clauses(self) -> frozenset[int]:
        """Keywords such as `else` and `case`, which head a part of some other pair's block."""
        return frozenset(clause_keywords(self._shape, self.pairs))

    @cached_property
    def blocks(self) -> Blocks:
        return Blocks(self._shape, self.pairs, self.clauses, self._overrides.brackets is not None)

    @cached_property
    def separators(self) -> frozenset[int]:
        return frozenset(separators(self._shape, set(self.brackets)))

    @cached_property
    def indenting_rules(self) -> frozenset[str]:
        """The texts of the productions whose phrases may have an indented block among their own children."""
        indent, shape = self.grammar.indent, self._shape
        holding = {indent.indent} if indent else set()
        size = -1
        while size != len(holding):
            size = len(holding)
            holding |= {
                each.lhs for each in shape.productions if not (each.label or holding.isdisjoint(each.rhs))
            }
        return frozenset(
            each.rule.text for each in shape.productions if each.rule and holding.intersection(each.rhs)
        )

    @cached_property
    def definitions(self) -> Definitions:
        indent = self.grammar.indent
        texts = {opener: self._shape.spellings[opener][0] for opener in self.openers}
        bodies = {
            opener for opener, text in texts.items() if not self.holds_arguments(text) and not is_angle(text)
        }
        return Definitions(self._shape, bodies, indent.indent if indent else None)

    @cached_property
    def name_rules(self) -> str:
        """The guess, as `gig.toml` would state it."""
        if Role.NAME not in self._shape.roles:
            return ""
        indent = self.grammar.indent.indent if self.grammar.indent else None
        return guessed_rules(Symbols(self._shape, self.definitions, indent))

    @cached_property
    def name_labels(self) -> frozenset[str]:
        """Of the phrases that are one name, for which some keywords may stand too."""
        shape = self._shape
        return frozenset(atom for each in shape.productions if shape.is_name(each.lhs) for atom in each.label)

    @cached_property
    def ignores_case(self) -> bool:
        """Whether names do, to judge by the keywords."""
        keywords = [each for each in self.grammar.terminals if self._shape.roles[each.id] is Role.KEYWORD]
        return 2 * sum(each.ignore_case for each in keywords) > len(keywords)

    @cached_property
    def line_comment(self) -> str | None:
        if self._overrides.line_comment is not None:
            return self._overrides.line_comment or None
        openers = [each.opener for each in self.enclosures if each.is_comment and not each.closer]
        return min(openers, key=len, default=None)

    @cached_property
    def block_comment(self) -> tuple[str, ...] | None:
        if self._overrides.block_comment is not None:
            return self._overrides.block_comment or None
        return next((each[:2] for each in reversed(self.enclosures) if each.is_comment and each.closer), None)

    @cached_property
    def bracket_texts(self) -> tuple[tuple[str, str], ...]:
        """Those that are plain marks: not `sum(`."""
        if self._overrides.brackets is not None:
            return self._overrides.brackets
        spellings = self._shape.spellings
        texts = {(a, b) for x, y in self.brackets for a in spellings[x] for b in spellings[y]}
        return tuple(
            sorted(
                (each for each in texts if not any(map(str.isalnum, each[0]))),
                key=lambda each: (len(each[0]), each),
            )
        )

    @cached_property
    def quotes(self) -> tuple[str, ...]:
        """The characters that both open and close a string."""
        if self._overrides.quotes is not None:
            return self._overrides.quotes
        closers = [
            each.closer
            for each in self.enclosures
            if not each.is_comment and each.opener.endswith(each.closer)
        ]
        closers += [self._shape.spellings[closer][0] for _, closer in self.quote_pairs]
        return tuple(quote for quote in QUOTES if quote in closers)

    @cached_property
    def word(self) -> str | None:
        return word_pattern(self._shape) if self._overrides.word is None else self._overrides.word or None

    @property
    def shape(self) -> Shape:
        return self._shape

    def is_layout(self, terminal: int) -> bool:
        """False for a phrase, which has a negative number."""
        return terminal >= 0 and self.roles[terminal] is Role.LAYOUT

    def spelt(self, text: str) -> list[int]:
        """The terminals that list a text."""
        return [
            each.id
            for each in self.grammar.terminals
            if text in each.spellings
            or (each.ignore_case and fold_case(text) == fold_case(each.literal or ""))
        ]

    def opens(self, text: str) -> bool:
        """Whether a text ends with an opening bracket."""
        return any(text.endswith(opener) for opener, _ in self._bracket_marks)

    def closes(self, text: str) -> bool:
        """Whether a text begins with a closing bracket."""
        return any(text.startswith(closer) for _, closer in self._bracket_marks)

    def nesting_of(self, text: str) -> int:
        """1 for an opening bracket, -1 for a closing one, and else 0."""
        return self._nesting.get(text, 0)

    def holds_arguments(self, text: str) -> bool:
        """Whether it is an opening bracket that follows a name closely, and no opener of a body."""
        return wanted_closers(text) in (")", "]")

    def clings_left(self, text: str) -> bool:
        """Whether people write no space before a lexeme."""
        return self.closes(text) or text in CLINGS_LEFT

    @cached_property
    def _nesting(self) -> dict[str, int]:
        return {
            text: change for pair in self._bracket_marks for text, change in zip(pair, (1, -1), strict=True)
        }

    @cached_property
    def _bracket_marks(self) -> list[tuple[str, str]]:
        return [pair for pair in self.bracket_texts if not pair[1][0].isalnum()]

    @cached_property
    def _enclosures(self) -> list[list[Enclosure]]:
        return [enclosures_of(terminal) for terminal in self.grammar.terminals]

    @cached_property
    def _shape(self) -> Shape:
        roles = [
            self._stated_role(terminal.id) or role_of(self.grammar, terminal, enclosures)
            for terminal, enclosures in zip(self.grammar.terminals, self._enclosures, strict=True)
        ]
        return Shape(self.grammar, roles)

    @cached_property
    def _brackets(self) -> tuple[set[Pair], set[Pair]]:
        return bracket_pairs(self._shape)

    @cached_property
    def _quoting(self) -> tuple[set[Pair], set[int]]:
        return quote_pairs(self._shape, self._brackets[0])

    def _stated_role(self, number: int) -> Role | None:
        terminal = self.grammar.terminals[number]
        stated = (role for key, role in self._overrides.roles if key in (terminal.name, terminal.spelling))
        return next(map(Role, stated), None)


def profile_of(grammar: Grammar) -> Profile:
    return grammar.table(Profile)
