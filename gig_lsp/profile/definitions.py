"""What the English words in a rule's name say of its phrases, and which phrases are or hold a body."""

import re
from typing import Final

from gig_lsp.profile.shape import Shape

_DEFINES: Final = re.compile(r"(def|defn|define|definition|decl|dcl|declaration)$", re.IGNORECASE)
_ITEM: Final = re.compile(
    r"rule|token|terminal|section|block|pair|member|field|property|attribute|entry", re.IGNORECASE
)
_COMPUTATION: Final = re.compile(
    r"(if|elif|else|for|foreach|while|try|catch|except|finally|with|match|case|return|raise|assert|del|pass|import"
    r"|suite|decorators?|decorated|async|\w*call|expr_stmt|\w*param\w*|\w*args?|\w*pattern)(_|$)",
    re.IGNORECASE,
)
_CONTROL: Final = re.compile(r"if|unless|switch|for|foreach|while|until|repeat|do|try|return", re.IGNORECASE)
_TYPE: Final = re.compile(r"^ty$|type(?!d)|modifier|annotation|attributes?$", re.IGNORECASE)
_NAME: Final = re.compile(r"declarator|name$", re.IGNORECASE)
_KINDS: Final = [
    (re.compile(pattern, re.IGNORECASE), kind)
    for pattern, kind in [
        (r"class", "class"),
        (r"func|method|proc|^fn|^fun$|^defun|^sub$|rule", "function"),
        (r"module|namespace|package|section", "module"),
        (r"enum", "enum"),
        (r"(?<!con)struct|^data$|type|interface|union|record|table|view|trait", "struct"),
        (r"const|define|token|terminal", "constant"),
        (r"(pair|member|field|property|attr|attribute|entry)$", "property"),
        (r"assign|var|let|alias|^val$|^local$", "variable"),
    ]
]
UNKNOWN_KIND: Final = "object"


def kind_by_name(*names: str) -> str:
    """One of LSP's symbol kinds, in lower case. The first name that tells decides."""
    return next((kind for name in names for pattern, kind in _KINDS if pattern.search(name)), UNKNOWN_KIND)


def sounds_like_an_item(label: str) -> bool:
    """As the entries of a data file do."""
    return bool(_ITEM.fullmatch(label) or _DEFINES.search(label))


def sounds_like_computation(label: str) -> bool:
    return bool(_COMPUTATION.match(label))


def sounds_like_control(keyword: str) -> bool:
    """For a grammar that has all its statements in one rule, whose name says nothing."""
    return bool(_CONTROL.fullmatch(keyword))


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
        self.items = {atom for each in shape.productions for atom in each.label if _ITEM.fullmatch(atom)}
        """The label atoms of the entries of data."""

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

    def is_body(self, symbol: int) -> bool:
        """Whether it opens a block, or has one right below. An expression that may be a block is too far."""
        if symbol not in self._block_symbols:
            below = [each for production in self._shape.of.get(symbol, ()) for each in production.rhs[:2]]
            self._block_symbols[symbol] = not self._openers.isdisjoint([symbol, *below])
        return self._block_symbols[symbol]
