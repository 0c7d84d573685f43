"""What a Lark grammar leaves to the Python code around it, guessed from its text."""

import re

from gig_lsp.grammar.lark.scanning import DEFINITION, bare
from gig_lsp.grammar.model import Indent

_TERMINAL = re.compile(r"\b_?[A-Z][A-Z0-9_]*\b")
_WHOLE_FILE = re.compile(r"file|module|program|document|script|source|unit")
# The pairs that Lark's own Indenters are given, and its names for them when they are written as literals.
_BRACKETS = (("(", ")", "LPAR", "RPAR"), ("[", "]", "LSQB", "RSQB"), ("{", "}", "LBRACE", "RBRACE"))


def start_rules(text: str) -> list[str]:
    """Possible start rules: `start`, or else first one named for a whole file, or that reaches most."""
    parts = DEFINITION.split(bare(text))
    definitions = zip(parts[1::3], parts[2::3], parts[3::3], strict=True)
    bodies = {name: body for name, template, body in definitions if not template and name.islower()}
    if "start" in bodies or re.search(r"^%import\b.*\bstart\b", text, re.MULTILINE):
        return ["start"]
    uses = {name: bodies.keys() & re.findall(r"\w+", body) for name, body in bodies.items()}

    def reach(name: str) -> int:
        seen, pending = {name}, [name]
        while pending:
            found = uses[pending.pop()] - seen
            seen |= found
            pending.extend(found)
        return len(seen)

    used = {other for name, others in uses.items() for other in others if other != name}
    ranked = sorted(bodies, key=reach, reverse=True)
    roots = ranked[:1] + [name for name in ranked[1:] if name not in used]
    return sorted(
        roots, key=lambda name: not (_WHOLE_FILE.search(name) and 2 * reach(name) > reach(roots[0]))
    )


def indentation(text: str) -> Indent | None:
    """The settings of the Indenter that a grammar expects, if it declares terminals for one."""
    names_and_marks = bare(text)
    declared = " ".join(re.findall(r"^[ \t]*%declare\b(.*)", names_and_marks, re.MULTILINE)).split()
    indent = next((name for name in declared if re.search("(?<!UN)INDENT", name)), None)
    dedent = next((name for name in declared if re.search("(DE|UNIN|OUT)DENT", name)), None)
    names = _TERMINAL.findall(names_and_marks)
    newline = next((name for name in names if re.fullmatch("_?(NEW_?LINES?|NLS?|EOL)", name)), None)
    if not (indent and dedent and newline):
        return None
    pairs = [
        (_named(text, left, left_name), _named(text, right, right_name))
        for left, right, left_name, right_name in _BRACKETS
        if f'"{left}"' in text and f'"{right}"' in text
    ]
    return Indent(newline, indent, dedent, tuple(pair[0] for pair in pairs), tuple(pair[1] for pair in pairs))


def _named(text: str, literal: str, default: str) -> str:
    own = re.search(rf'^(_?[A-Z]\w*)[ \t]*:[ \t]*"{re.escape(literal)}"[ \t]*$', text, re.MULTILINE)
    return own[1] if own else default
