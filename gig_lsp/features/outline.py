"""The outline: the phrases that `gig.toml` names, or else a guess from the labels and the layout.

The guess lists the items of the top level, phrases whose labels sound like definitions, and blocks nested in
other blocks. It leaves out what sounds like a step of a computation.
"""

import re
from collections.abc import Generator
from dataclasses import dataclass, field

from gig_lsp.features.colors import BY_TEXT, settled
from gig_lsp.features.cursor import Span
from gig_lsp.features.folding import is_block
from gig_lsp.features.presentation import Presentation
from gig_lsp.features.skeleton import SLICE, Skeleton
from gig_lsp.graph.node import HEAD, LEXEME, PHRASE, Label, Node
from gig_lsp.render.naming import names
from gig_lsp.text.visible import shortened, visible

MOST_SYMBOLS = 10_000
MOST_DEPTH = 32
"""The protocol nests symbols, and JSON libraries recurse."""
LONGEST_NAME = 60

_DEFINITION = re.compile(
    r"(def|defn|define|definition|decl|dcl|declaration)$"
    r"|^(class|func|function|method|module|struct|enum|interface|rule|token|terminal|section|block"
    r"|pair|member|field|property|attribute|entry)$"
)
_COMPUTATION = re.compile(
    r"^(if|elif|else|for|while|try|except|finally|with|match|case|return|raise|assert|del|pass|import|suite"
    r"|decorators?|decorated|async|\w*call|expr_stmt)(_|$)"
)
_KINDS = [
    (re.compile(pattern), kind)
    for pattern, kind in [
        (r"class", "class"),
        (r"func|method|proc|^fn|rule", "function"),
        (r"module|namespace|package|section", "module"),
        (r"struct|type|interface|union", "struct"),
        (r"enum", "enum"),
        (r"const|define|token|terminal", "constant"),
        (r"(pair|member|field|property|attr|attribute|entry)$", "property"),
        (r"assign|var|let|alias", "variable"),
    ]
]

_TITLE_KEYS = ("name", "id", "title")

# How far the guess has got, on the way down.
_TOP, _BLOCK, _CODE = range(3)


@dataclass
class Symbol:
    name: str
    detail: str
    kind: str
    span: Span
    name_span: Span
    children: list["Symbol"] = field(default_factory=list)


def outline(skeleton: Skeleton, presentation: Presentation) -> Generator[None, None, list[Symbol]]:
    top: list[Symbol] = []
    count = visited = 0
    pending = [(skeleton.nodes[0], top, 0, _TOP)]
    while pending and count < MOST_SYMBOLS:
        node, siblings, depth, place = pending.pop()
        visited += 1
        if visited % (SLICE // 10) == 0:
            yield
        labels = list(names(skeleton.grammar, node.label))
        is_root = node is skeleton.nodes[0] and skeleton.grammar.has_barriers
        while not is_root and len(node.children) == 1 and node.children[0].kind == PHRASE:
            node = node.children[0]
            labels += names(skeleton.grammar, node.label)
        if node.start == node.end:
            continue
        label = None
        if presentation.outline is not None:
            label = next((each for each in labels if set(each.split(",")) & {*presentation.outline}), None)
        elif not is_root and labels:
            label, place = _guess(skeleton, node, tuple(labels), place)
        if label is not None and depth < MOST_DEPTH:
            siblings.append(_symbol(skeleton, node, label))
            siblings, depth, count = siblings[-1].children, depth + 1, count + 1
        pending += [
            (child, siblings, depth, place) for child in reversed(node.children) if child.kind == PHRASE
        ]
    return top


def _guess(skeleton: Skeleton, node: Node, labels: Label, place: int) -> tuple[str | None, int]:
    """The label under which to list the phrase, if any, and the place of its children."""
    if skeleton.grammar.has_barriers:
        return (labels[0] if place == _TOP else None), _CODE
    defines = next((each for each in reversed(labels) if _DEFINITION.search(each.lower())), None)
    own = [child for child in node.children if child.kind == LEXEME or child.function == HEAD]
    is_list = all(skeleton.spelling(child) in (",", ";") for child in own) and len(node.children) > len(own)
    # A `member` or a `property` may as well be part of an expression, which has no such punctuation.
    if defines and _kind(defines) == "property":
        punctuated = any(skeleton.spelling(child) in (":", "=", ";") for child in own)
        defines = defines if punctuated and place != _CODE else None
    if defines and _name(skeleton, node) and _leads_line(skeleton, node):
        return defines, _CODE if _kind(defines) in ("function", "class") else _BLOCK
    if any(_COMPUTATION.match(each.lower()) for each in labels):
        return None, _CODE
    if place != _CODE and _binds_a_name(skeleton, node) and _leads_line(skeleton, node):
        return labels[-1], _CODE
    if is_list or place == _CODE:
        return None, place
    indentation = skeleton.indentation(node.start)
    if indentation is None:
        return None, _BLOCK
    root = skeleton.nodes[0]
    if (node.start, node.end) == (root.start, root.end) and not skeleton.spelling(node)[:1].isalpha():
        return None, _BLOCK  # brackets around the whole document
    if place == _TOP:
        margin = skeleton.indentation(skeleton.nodes[0].start) or 0
        listed = indentation <= margin
    else:
        listed = skeleton.line(node.start) < skeleton.line(node.end - 1) and is_block(skeleton, node)
    return (labels[-1] if listed else None), _CODE if _kind(labels[-1]) == "variable" else _BLOCK


def _binds_a_name(skeleton: Skeleton, node: Node) -> bool:
    """Whether it begins with a keyword, a name and `=`, as `let a = 1` does."""
    if len(node.children) < 3:
        return False
    keyword, name, sign = node.children[:3]
    is_keyword = keyword.kind == LEXEME and not _is_name(skeleton, keyword)
    return is_keyword and _is_name(skeleton, name) and skeleton.spelling(sign) == "="


def _leads_line(skeleton: Skeleton, node: Node) -> bool:
    """Whether only words such as `async`, or an opening bracket, come before it on its line."""
    start = skeleton.line_start(skeleton.line(node.start))
    before = skeleton.text[start : node.start] if node.start - start < 200 else "-"
    return (
        all(word.isalpha() or word in "{[\ufeff" for word in before.split()) or before.rstrip()[-1:] in "{,"
    )


def _symbol(skeleton: Skeleton, node: Node, label: str) -> Symbol:
    first_line = (node.start, min(node.end, skeleton.line_end(skeleton.line(node.start))))
    starts_with_keyword = node.children[0].kind == LEXEME and not _is_name(skeleton, node.children[0])
    named = starts_with_keyword or _DEFINITION.search(label.lower()) or _kind(label) == "variable"
    start, end = (_name(skeleton, node) if named else None) or first_line
    if not _DEFINITION.search(label.lower()) and start > first_line[1]:
        start, end = first_line  # what follows a keyword on a later line is content
    name = _words(skeleton, start, end)
    if name.count('"') == 2 and name[0] == name[-1] == '"':
        name = name[1:-1].strip() or name
    if (start, end) == first_line and end < node.end:
        name = " ".join(
            filter(None, [name if any(map(str.isalnum, name)) else label, _title(skeleton, node)])
        )
    name = visible(shortened(name, LONGEST_NAME))
    return Symbol(name, label if name != label else "", _kind(label), (node.start, node.end), (start, end))


def _words(skeleton: Skeleton, start: int, end: int) -> str:
    return " ".join(skeleton.text[start : min(end, start + 4 * LONGEST_NAME)].split())


def _title(skeleton: Skeleton, block: Node) -> str:
    """What tells a nameless block from the others: a `name` or an `id` among its first items."""
    items = [item for child in block.children[:24] for item in (child, *child.children[:24])]
    for item in items:
        if len(item.children) > 1 and skeleton.spelling(item.children[0]).strip('"').lower() in _TITLE_KEYS:
            return _words(skeleton, item.children[-1].start, item.end)
    return ""


def _name(skeleton: Skeleton, node: Node) -> Span | None:
    """The first run of names and strings among the phrase's children, on one line."""
    heading = []
    for child in node.children[:12]:
        if child.kind == LEXEME and skeleton.spelling(child) in ("(", "{", "=", ":"):
            break
        heading.append(child)
    named = [child for child in heading if _is_name(skeleton, child)]
    # In `const Type name`, the name is a lexeme of the phrase itself.
    named = [child for child in named if child.kind == LEXEME] or named
    if not named:
        return None
    run = named[:1]
    for child in heading[heading.index(run[0]) + 1 :]:
        if child not in named or skeleton.line(child.start) != skeleton.line(run[0].start):
            break
        run.append(child)
    return run[0].start, run[-1].end


def _is_name(skeleton: Skeleton, node: Node) -> bool:
    if node.end - node.start > 4 * LONGEST_NAME:
        return False
    text = skeleton.spelling(node, 4 * LONGEST_NAME)
    if len(text) > 1 and text[0] == text[-1] == '"':
        return True
    while len(node.children) == 1:
        node = node.children[0]
    if node.kind != LEXEME or skeleton.grammar.terminals[node.terminal].spellings:
        return False
    return settled(BY_TEXT, text) in ("variable", "string")


def _kind(label: str) -> str:
    return next((kind for pattern, kind in _KINDS if pattern.search(label.lower())), "object")
