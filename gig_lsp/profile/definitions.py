"""Which phrases define a name, and what kind of thing each defines.

The shape decides: a name after a keyword or a type, and then a body or a value. English words in a rule's
name and keywords only settle the kind, and the cases that the shape leaves open.
"""

import re
from typing import Final

from gig_lsp.grammar.model import Bnf
from gig_lsp.graph.node import Label
from gig_lsp.graph.rule import Rule
from gig_lsp.profile.lexemes import Role
from gig_lsp.profile.marks import BINDERS, SEPARATORS
from gig_lsp.profile.shape import Shape

_DEFINES: Final = re.compile(r"(def|defn|define|definition|decl|dcl|declaration)$", re.IGNORECASE)
_DECLARING_KEYWORD: Final = re.compile(
    r"def\w*|fn|fun\w*|proc\w*|sub|class|struct|enum|interface|module|type\w*|var|val|let|const\w*|local",
    re.IGNORECASE,
)
_ITEM: Final = re.compile(
    r"rule|token|terminal|section|block|pair|member|field|property|attribute|entry", re.IGNORECASE
)
_COMPUTATION: Final = re.compile(
    r"(if|elif|else|for|foreach|while|try|catch|except|finally|with|match|case|return|raise|assert|del|pass|import"
    r"|suite|decorators?|decorated|async|\w*call|expr_stmt|\w*param\w*|\w*args?|\w*pattern)(_|$)",
    re.IGNORECASE,
)
_TYPE: Final = re.compile(r"type|modifier|annotation|attributes?$", re.IGNORECASE)
_NAME: Final = re.compile(r"declarator|name$", re.IGNORECASE)
_KINDS: Final = [
    (re.compile(pattern, re.IGNORECASE), kind)
    for pattern, kind in [
        (r"class", "class"),
        (r"func|method|proc|^fn|^fun$|^defun|^sub$|rule", "function"),
        (r"module|namespace|package|section", "module"),
        (r"enum", "enum"),
        (r"struct|type|interface|union|record|table|trait", "struct"),
        (r"const|define|token|terminal", "constant"),
        (r"(pair|member|field|property|attr|attribute|entry)$", "property"),
        (r"assign|var|let|alias|^val$|^local$", "variable"),
    ]
]
_FEW_KEYWORDS: Final = 3
UNKNOWN_KIND: Final = "object"


def kind_by_name(*names: str) -> str:
    """One of LSP's symbol kinds, in lower case. The first name that tells decides."""
    return next((kind for name in names for pattern, kind in _KINDS if pattern.search(name)), UNKNOWN_KIND)


def sounds_like_an_item(label: str) -> bool:
    """As the entries of a data file do."""
    return bool(_ITEM.fullmatch(label) or _DEFINES.search(label))


def sounds_like_computation(label: str) -> bool:
    return bool(_COMPUTATION.match(label))


def sounds_like_a_type(label: str) -> bool:
    """Or like anything else that comes before a definition's name and holds names of its own."""
    return bool(_TYPE.search(label))


def sounds_like_a_name(label: str) -> bool:
    return bool(_NAME.search(label))


class Definitions:
    def __init__(self, shape: Shape, bodies: set[int], indent: int | None) -> None:
        """`bodies` are the terminals that open one, such as `{` and `begin`."""
        self._shape = shape
        self._openers = bodies | ({indent} if indent is not None else set())
        self._block_symbols: dict[int, bool] = {}
        # By the text of a production or, for written rules, which have none, by label.
        self._kinds: dict[str | Label, str] = {}
        self.labels: set[str] = set()
        """The label atoms of the phrases that may define a name."""
        heads: dict[int, str] = {}
        for production in shape.productions:
            self._read(production, heads)
        # A rule may hold only the head, as in `procedure: head body`.
        for production in shape.productions:
            for at, symbol in enumerate(production.rhs):
                if symbol in heads and any(map(self.is_body, production.rhs[at + 1 :])):
                    self._note(production, heads[symbol])
        items = {atom for each in shape.productions for atom in each.label if _ITEM.fullmatch(atom)}
        self.within_code = self.holders_of(self.labels)
        """Those, and the atoms of the phrases that may have one inside."""
        self.within_data = self.holders_of(self.labels | items)

    def kind(self, label: Label, rule: Rule | None) -> str | None:
        """Of what a phrase defines, if it defines anything."""
        return self._kinds.get(label if rule is None else rule.text)

    def holders_of(self, atoms: set[str]) -> frozenset[str]:
        """Some label atoms, and those of the phrases that may have such a phrase inside."""
        productions = self._shape.productions
        holding = {each.lhs for each in productions if not atoms.isdisjoint(each.label)}
        size = -1
        while size != len(holding):
            size = len(holding)
            holding |= {each.lhs for each in productions if not holding.isdisjoint(each.rhs)}
        return frozenset(
            atoms.union(*[each.label for each in productions if not holding.isdisjoint(each.rhs)])
        )

    def _read(self, production: Bnf, heads: dict[int, str]) -> None:
        shape = self._shape
        lhs, rhs, label = production[:3]
        at = self._name_in(rhs)
        if at is None or any(map(sounds_like_computation, label)):
            return
        before = [symbol for symbol in rhs[:at] if not shape.is_layout(symbol)]
        choices = [shape.texts(each) for each in before if shape.has_role(each, Role.KEYWORD)]
        # A long list of keywords is one of settings or of types, and says nothing of a kind.
        keywords = [texts[0] if len(texts) <= _FEW_KEYWORDS else "" for texts in choices]
        after = [shape.texts(symbol)[0].strip() if shape.texts(symbol) else "" for symbol in rhs[at + 1 :]]
        if any(map(sounds_like_computation, keywords[-1:])):
            return
        typed = bool(before) and not shape.texts(before[-1]) and before[-1] != lhs
        has_parameters = self._has_parameters(rhs[at:])
        has_body = any(map(self.is_body, rhs[at + 1 :])) or (rhs[0] in self._openers and len(rhs) > at + 2)
        binds = any(text in BINDERS for text in after)
        declares = any(map(_DECLARING_KEYWORD.fullmatch, keywords)) or any(map(_DEFINES.search, label))
        kind = kind_by_name(*reversed(keywords), *label)
        if has_parameters and kind in (UNKNOWN_KIND, "variable", "constant"):
            kind = "function"
        elif kind == UNKNOWN_KIND and not has_body:
            kind = "variable"
        if keywords or typed:
            heads.setdefault(lhs, "function" if kind == "variable" and not binds else kind)
            ended = typed and any(text in SEPARATORS[1:] for text in after[-1:])
            defines = has_body or binds or declares or ended
        else:
            defines = not before and (declares or (has_parameters and (has_body or binds)))
        if defines:
            self._note(production, kind)

    def _note(self, production: Bnf, kind: str) -> None:
        self._kinds[production.label if production.rule is None else production.rule.text] = kind
        self.labels.update(production.label)

    def _name_in(self, rhs: tuple[int, ...]) -> int | None:
        """Where the defined name would be: the last of the first run of names."""
        found = None
        for at, symbol in enumerate(rhs):
            if self._is_declarator(symbol):
                found = at
            elif found is not None:
                break
        return found if len(rhs) > 1 else None

    def _is_declarator(self, symbol: int) -> bool:
        shape = self._shape
        labels = [atom for each in shape.of.get(symbol, ())[:1] for atom in each.label]
        if any(map(sounds_like_a_type, labels)):
            return False
        return shape.is_name(symbol) or any(map(sounds_like_a_name, labels))

    def _has_parameters(self, rhs: tuple[int, ...]) -> bool:
        """Whether a `(` follows the name that `rhs` begins with."""
        shape = self._shape
        inside = [each for production in shape.of.get(rhs[0], ()) for each in production.rhs]
        following = [first for symbol in rhs[1:3] for first in shape.through(symbol, lambda rhs: rhs[:1])[:3]]
        binder = len(rhs) > 1 and any(text.strip() in BINDERS for text in shape.texts(rhs[1]))
        return not binder and any(shape.texts(symbol) == ("(",) for symbol in inside + following)

    def is_body(self, symbol: int) -> bool:
        """Whether it opens a block, or has one right below. An expression that may be a block is too far."""
        if symbol not in self._block_symbols:
            below = [each for production in self._shape.of.get(symbol, ()) for each in production.rhs[:2]]
            self._block_symbols[symbol] = not self._openers.isdisjoint([symbol, *below])
        return self._block_symbols[symbol]
