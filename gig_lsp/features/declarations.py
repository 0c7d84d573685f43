"""What a name leads to in its own file, and how a declaration is shown where its name is used."""

from gig_lsp.features.markup import Markup
from gig_lsp.graph.node import LEXEME
from gig_lsp.names import Names, Occurrence
from gig_lsp.names.notation import IMPORT, MEMBERS, Usage
from gig_lsp.parsing.document import Document
from gig_lsp.profile import Role, profile_of
from gig_lsp.text.visible import shortened, visible
from gig_lsp.tree import Tree

LONGEST_LINE = 160
MOST_COMMENT_LINES = 12
MOST_COMMENT = 600


def own_members(names: Names, member: Occurrence) -> list[Occurrence]:
    """Those of its name, the nearest class's first. Of a class's assignments to one, only the first."""
    found: dict[tuple[int, int], tuple[bool, Occurrence]] = {}
    for each in names.members(member.mention.key):
        owner = each.scope
        while owner.around is not None and not owner.block.flags & MEMBERS:
            owner = owner.around
        is_outside = not owner.start <= member.start <= owner.start + owner.block.width
        found.setdefault((owner.start, -1 if each.is_assignment else each.start), (is_outside, each))
    return [each for _, each in sorted(found.values(), key=lambda each: each[0])]


def uses_here(names: Names, occurrence: Occurrence, start: int = 0, end: int = -1) -> list[Occurrence]:
    """The mentions of the same thing in a range. What has no declaration goes by its name."""
    binding = names.binding(occurrence)
    if binding is not None and not binding.is_member:
        return names.uses(binding, start, end)
    is_member = occurrence.is_member or binding is not None

    def is_same(other: Occurrence) -> bool:
        own = names.binding(other)
        if own is not None:
            return is_member and own.is_member
        return other.is_member == is_member and other.mention.usage is not Usage.IGNORED

    return list(filter(is_same, names.occurrences(start, end, occurrence.mention.key)))


def is_definition(names: Names, occurrence: Occurrence) -> bool:
    """A later assignment and an import declare a name too, but people take them for uses."""
    if not occurrence.declares or occurrence.mention.flags & IMPORT:
        return False
    binding = names.binding(occurrence)
    return binding is None or not occurrence.is_assignment or binding.start == occurrence.start


def first_line(document: Document, offset: int) -> str:
    line = document.text.line_at(offset)
    start = line.start if offset - line.start < LONGEST_LINE // 2 else offset
    text = document.text.slice(start, min(line.end, start + 4 * LONGEST_LINE))
    return visible(shortened(" ".join(text.split()), LONGEST_LINE))


def described(document: Document, offset: int, kind: str, markup: Markup) -> str:
    """The line that declares a name, and the comment above it."""
    comment = "" if kind == "parameter" else _comment_above(document, offset)
    parts = [markup.block([first_line(document, offset)]), markup.prose(shortened(comment, MOST_COMMENT))]
    return "\n\n".join(filter(None, parts))


def _comment_above(document: Document, offset: int) -> str:
    """Marks such as `@pure` may stand between."""
    text, profile = document.text, profile_of(document.grammar)
    comments = [each for each in profile.enclosures if each.is_comment]
    start = end = text.line_at(offset).start
    for _ in range(MOST_COMMENT_LINES):
        line = text.line_at(max(start - 1, 0))
        content = text.slice(line.start, min(line.end, line.start + LONGEST_LINE)).strip()
        if not start or not content:
            break
        if start == end and content.startswith("@"):
            end = line.start
        elif _has_code(document, line.start, line.end):
            break
        start = line.start
    said = []
    for each in text.slice(start, min(end, start + 2 * MOST_COMMENT)).split("\n"):
        words = each.strip()
        for comment in comments:
            words = words.removeprefix(comment.opener).removesuffix(comment.closer)
        said.append(words.lstrip("*/#;-! ").strip())
    return " ".join(filter(None, said))


def _has_code(document: Document, start: int, end: int) -> bool:
    roles = profile_of(document.grammar).roles
    return any(
        start <= leaf.start < min(leaf.end, end)
        and (leaf.kind is not LEXEME or roles[leaf.terminal] not in (Role.LAYOUT, Role.COMMENT))
        for leaf in Tree(document).leaves(start, end)
    )
