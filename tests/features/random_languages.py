"""Random Lark grammars with the terminals of real languages, and right and wrong texts of them."""

import re
from contextlib import suppress

from names.styles import STYLES
from random_cfgs import random_grammar, sentence

from gig_lsp.grammar.loading import load
from gig_lsp.grammar.model import Indent, NameSettings, Overrides
from gig_lsp.grammar.problems import GrammarError
from gig_lsp.grammar.regex.examples import examples

PARTS = [
    *[
        '"("',
        '")"',
        '"["',
        '"]"',
        '"{"',
        '"}"',
        '","',
        '";"',
        '"="',
        '":"',
        '"."',
        '"+"',
        '"<"',
        '">"',
        '"=>"',
    ],
    *[
        '"if"',
        '"else"',
        '"end"',
        '"let"i',
        '"def"',
        '"\\""',
        '"%use"',
        '"é😀"',
        "/[<>]=?/",
        '/[^"\\n]+/',
        "/.+/",
    ],
    *["NAME", "NAME", "NAME", "NUMBER", "STRING", "_NL", "_NL", "COMMENT", "NEVER"],
    *['("(" p ")")', '("[" [q ("," q)*] "]")', '("{" start "}")', '("do" _r "end")', '("\'" /[^\']+/ "\'")'],
    *['("def" NAME "(" NAME? ")" q)', '("let" NAME "=" p)', '(NAME "=" q ";")', '(NAME "." NAME)', "(p _NL)"],
]
BLOCKS = [
    '(":" _NL _INDENT start _DEDENT)',
    "(_NL _INDENT p+ _DEDENT _NL)",
    "(_INDENT q _DEDENT)",
    "_INDENT",
    "_DEDENT",
]
TERMINALS = {
    "NAME": ["/[a-z]+/", r"/\w+/", r"/[a-z][a-z-]*(?!\s*:)/i"],
    "NUMBER": [r"/\d+(\.\d+)?/"],
    "STRING": [r'/"[^"]*"/', r'/"(\\.|[^"\\\n])*"/', r'/""".*?"""/s'],
    "COMMENT": ["/#.*/", r"/\/\*(.|\n)*?\*\//", r"/--[^\n]*\n/"],
    "_NL": [r"/(\n[\t ]*)+/", r"(/\n */ | COMMENT)+", r"/\n */", r'"\n"'],
}
IGNORED = [['" "'], ['" "', "COMMENT"], [r"/\s+/", "COMMENT"], [r"/[ \t]+/", r"/\\\n/"], ["_NL", '" "'], []]
SLIPS = [
    *"()[]{}\"',;:.=#\\@“\t\n \r\ufeff\u00a0\0😀",
    "/*",
    "*/",
    "\n  ",
    "\n\n",
    "  # c\n",
    '"""',
    "end",
    "lte ",
    "a",
]
SLIPS += ["\n<<<<<<< a\n", "\n=======\n", "\n>>>>>>> b\n", "\r\n"]
CHECKING = Overrides(names=NameSettings(report=("unknown-name", "duplicate-name")))


def _loaded(source, **options):
    with suppress(GrammarError):
        grammar = load("random.lark", read=lambda path: source, **options)
        grammar.overrides = CHECKING
        return grammar


def made_up(chance, indents):
    """Its source, its options and itself."""
    while True:
        parts = chance.sample(PARTS, 7) + (
            chance.sample(BLOCKS[:3], 1) + chance.sample(BLOCKS, 1) if indents else []
        )
        rules = random_grammar(chance, parts).split("\n")
        rules[1:3] = [
            chance.choice(["", "", "?", "!"]) + rule + chance.choice(["", " -> block"]) for rule in rules[1:3]
        ]
        lines = [f"{name}: {chance.choice(patterns)}" for name, patterns in TERMINALS.items()]
        lines += [f"%ignore {each}" for each in chance.choice(IGNORED)]
        source = "\n".join([*rules, *lines, "%declare _INDENT _DEDENT NEVER"])
        options = {"lexer": chance.choice([None, None, "basic", "dynamic", "dynamic_complete"])}
        if indents:
            options["indent"] = Indent("_NL", open=("LPAR", "LSQB"), close=("RPAR", "RSQB"))
        if grammar := _loaded(source, **options):
            names = [each.name for each in sentence(chance, grammar, 25)]
            if len(names) > 10 and len(set(names)) > 1 and (not indents or "_INDENT" in names):
                return source, options, grammar


def mutated(chance):
    """A language as people write them, with a few symbols of its grammar dropped, swapped or repeated."""
    while True:
        style = STYLES[chance.choice(list(STYLES))]
        source = style.rules
        for _ in range(chance.randint(0, 5)):
            symbols = list(re.finditer(r'(?<= )(?:"[^" ]+"i?|\w+)(?=[ )\]\n])', source))
            old, other = chance.choice(symbols), chance.choice(symbols)[0]
            new = chance.choice(
                ["", other, f"{old[0]} {other}", f"{old[0]}?", f"{old[0]}*", f"({old[0]} | {other})"]
            )
            source = source[: old.start()] + new + source[old.end() :]
        if grammar := _loaded(source + style.common, **style.options):
            return source + style.common, style.options, grammar


def text_of(chance, grammar, size):
    """Meant to be right, though the lexer may read it otherwise."""
    indent, text, level = grammar.indent, "", 0
    for terminal in sentence(chance, grammar, size):
        if indent and terminal.id in (indent.indent, indent.dedent):
            level += 1 if terminal.id == indent.indent else -1
            text = text.rstrip(" ") + "  " * level
        elif indent and terminal.id == indent.newline:
            text = text.rstrip(" ").removesuffix("\n") + "\n" + "  " * level
        else:
            pattern = terminal.pattern
            words = [each for each in ("a", "b", "ab", '"s t"') if pattern and pattern.fullmatch(each)]
            spellings = words or terminal.spellings or (pattern and examples(pattern.source)) or [""]
            text += chance.choice(spellings) + chance.choice([" "] * 9 + ["", "\n" * (not indent)])
    return text


def damaged(chance, text):
    for _ in range(chance.choice([1, 1, 2, 4])):
        at, other = chance.randint(0, len(text)), chance.randint(0, len(text))
        new = chance.choice(["", chance.choice(SLIPS), chance.choice(SLIPS), text[other : other + 6]])
        text = text[:at] + new + text[at + chance.choice([0, 0, 1, 3, len(text)]) :]
    return text
