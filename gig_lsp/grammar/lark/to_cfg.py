"""Turns what Lark loaded into a `Cfg` that speaks in the grammar's own names."""

import string
from collections.abc import Callable
from dataclasses import replace
from typing import Literal

from gig_lsp.grammar.cfg.model import Cfg, Nonterminal, Production
from gig_lsp.grammar.lark.definitions import own_name
from gig_lsp.grammar.lark.differences import differences
from gig_lsp.grammar.lark.loader import LarkGrammar, LarkRule, LarkTerminal, load_lark
from gig_lsp.grammar.lark.options import LarkOptions
from gig_lsp.grammar.model import Indent, ReadFile
from gig_lsp.grammar.problems import GrammarError, Problem
from gig_lsp.grammar.regex.examples import examples
from gig_lsp.grammar.regex.pattern import Pattern, PatternError
from gig_lsp.grammar.terminal import Terminal, end_of_text
from gig_lsp.graph.rule import Rule
from gig_lsp.text.place import Place
from gig_lsp.text.wording import noun_for, quoted

_LONGEST_REPETITION_TEXT = 80
_USUAL = LarkOptions()
_LINE_ENDS = {"\r": "\r", "\n": "\n", r"\r": "\r", r"\n": "\n"}
"""As a literal, or as a pattern."""


def read_cfg(
    text: str,
    path: str,
    read: ReadFile,
    start: str | None,
    indent: Indent | None = None,
    options: LarkOptions = _USUAL,
    located: Callable[[Place], Place] = lambda place: place,
    lexer: str | None = None,
) -> Cfg:
    start = start or "start"
    loaded = load_lark(
        text, path, read, start, (indent.newline,) if indent else (), options.import_paths, located
    )
    return _CfgBuilder(loaded, path, indent, options).cfg(start, lexer)


class _CfgBuilder:
    def __init__(self, loaded: LarkGrammar, path: str, indent: Indent | None, options: LarkOptions) -> None:
        self._loaded = loaded
        self._options = options
        self._definitions = loaded.definitions
        self._top = Place(path)
        self._indent = indent
        self._problems: list[Problem] = []
        self._spellings = {t.name: own_name(t.name) if t.named else t.spelling for t in loaded.terminals}
        self._line_ends = {
            t.name: end
            for t in loaded.terminals
            if (
                end := _LINE_ENDS.get(t.regex if t.literal is None else t.literal[:1] * (len(t.literal) == 1))
            )
        }
        self._rules: dict[str, list[LarkRule]] = {}

    def cfg(self, start: str, lexer: str | None) -> Cfg:
        terminals = [end_of_text()]
        symbols: dict[str, int] = {}
        for terminal in self._loaded.terminals:
            symbols[terminal.name] = len(terminals)
            terminals.append(self._terminal(terminal, len(terminals)))
        used = {name for rule in self._loaded.rules for name in rule.expansion}
        origins = {rule.origin for rule in self._loaded.rules}
        for name in self._loaded.declared:
            if name in used and name not in origins:
                symbols[name] = len(terminals)
                terminals.append(self._declared(name, len(terminals)))

        rules = self._productive([self._one_line_end(rule) for rule in self._loaded.rules], set(symbols))
        for rule in rules:
            self._rules.setdefault(rule.origin, []).append(rule)
        for name in sorted(origins - set(self._rules)):
            if not name.startswith("__"):
                message = f"Rule {quoted(own_name(name))} can never be complete: it always recurses."
                self._report(name, message, fatal=name == start)
        if errors := [problem for problem in self._problems if problem.severity == "error"]:
            raise GrammarError(errors, self._definitions.files)

        symbols.update({name: len(terminals) + index for index, name in enumerate(self._rules)})
        nonterminals = [
            Nonterminal("" if name.startswith("__") else own_name(name), name.startswith("_"))
            for name in self._rules
        ]
        padded = self._padded(rules)
        productions = [self._production(rule, symbols, padded) for rule in rules]
        for odd, how in differences(
            terminals, {symbol for each in productions for symbol in each.rhs}, lexer
        ):
            self._report_terminal(odd, how, "warning")
        files = self._definitions.files
        return Cfg(
            self._top.path,
            terminals,
            nonterminals,
            productions,
            symbols[start],
            symbols,
            files,
            self._problems,
        )

    def _report(self, name: str, message: str, fatal: bool) -> None:
        place = self._definitions.find(name)[0] or self._top
        self._problems.append(Problem(place, message, "error" if fatal else "warning"))

    def _report_terminal(self, terminal: Terminal, how: str, severity: Literal["error", "warning"]) -> None:
        spelling = self._loaded.terminals[terminal.id - 1].spelling
        place = terminal.place or self._definitions.mention(spelling) or self._top
        self._problems.append(Problem(place, f"Terminal {quoted(terminal.name or spelling)} {how}", severity))

    def _terminal(self, source: LarkTerminal, number: int) -> Terminal:
        name = own_name(source.name) if source.named else ""
        terminal = Terminal(number, name, "", priority=source.priority, ignored=source.ignored)
        flags = self._options.g_regex_flags
        terminal.ignore_case = source.ignore_case or "i" in flags
        if source.named:
            terminal.place, terminal.doc = self._definitions.find(source.name)
        try:
            if source.literal:
                terminal.literal = source.literal.replace("\r\n", "\n")
            else:
                terminal.pattern = Pattern(
                    f"(?{flags})" * bool(flags) + source.regex, as_regex_package=self._options.regex
                )
        except PatternError as error:
            self._report_terminal(terminal, f"cannot be used: {error}.", "error")
        terminal.display = _display(terminal, source.spelling)
        return terminal

    def _declared(self, name: str, number: int) -> Terminal:
        own = own_name(name)
        terminal = Terminal(number, own, noun_for(own), place=self._definitions.mention(own))
        if not (self._indent and name in (self._indent.indent, self._indent.dedent)):
            hint = " Set `indent` in gig.toml." if "DENT" in name else ""
            self._report(
                name, f"Terminal {quoted(own)} is declared, but nothing produces it.{hint}", fatal=False
            )
        return terminal

    def _one_line_end(self, rule: LarkRule) -> LarkRule:
        """Drops a CR terminal before an LF terminal: the lexer sees every line end as one LF."""
        if len(self._line_ends) < 2:
            return rule
        texts = [self._line_ends.get(name) for name in rule.expansion]
        kept = (name for at, name in enumerate(rule.expansion) if texts[at : at + 2] != ["\r", "\n"])
        return replace(rule, expansion=tuple(kept))

    @staticmethod
    def _productive(rules: list[LarkRule], known: set[str]) -> list[LarkRule]:
        size = -1
        while size != len(known):
            size = len(known)
            for rule in reversed(rules):
                if rule.origin not in known and known.issuperset(rule.expansion):
                    known.add(rule.origin)
        return [rule for rule in rules if known.issuperset(rule.expansion)]

    @staticmethod
    def _padded(rules: list[LarkRule]) -> set[str]:
        """Inline rules that may pass up a placeholder for an absent `[x]`, which Lark counts as a child."""
        inline = [rule for rule in rules if rule.origin.startswith("_")]
        padded: set[str] = set()
        size = -1
        while size != len(padded):
            size = len(padded)
            padded |= {r.origin for r in inline if r.has_placeholder or padded.intersection(r.expansion)}
        return padded

    def _production(self, rule: LarkRule, symbols: dict[str, int], padded: set[str]) -> Production:
        name = own_name(rule.origin)
        label = () if rule.origin.startswith("_") else tuple(sorted({rule.node, rule.origin.split("{")[0]}))
        collapses = rule.collapses and not rule.has_placeholder and not padded.intersection(rule.expansion)
        shown = Rule("", "")
        if not rule.origin.startswith("__"):
            place, doc = self._definitions.find(rule.origin)
            text = f"{name}: {self._spell(rule.expansion)}".rstrip()
            alias = own_name(rule.node)
            shown = Rule(alias, f"{text} -> {alias}" if rule.aliased else text, doc, place)
        rhs = tuple(symbols[name] for name in rule.expansion)
        return Production(symbols[rule.origin], rhs, label, collapses, rule.priority, shown)

    def _spell(self, names: tuple[str, ...]) -> str:
        return " ".join(self._spelling(name) for name in names)

    def _spelling(self, name: str) -> str:
        """A symbol as the author would write it, with a repetition in place of Lark's helper rule."""
        if name not in self._spellings:
            text = own_name(name)
            if name.startswith("__"):
                rules = self._rules[name]
                once = [rule.expansion for rule in rules if name not in rule.expansion]
                text = " | ".join(map(self._spell, once))
                text = "…" if len(text) > _LONGEST_REPETITION_TEXT else text
                text = (f"({text})" if " " in text else text) + ("+" if len(once) < len(rules) else "")
            self._spellings[name] = text
        return self._spellings[name]


def _display(terminal: Terminal, spelling: str) -> str:
    pattern = terminal.pattern
    if terminal.literal == "\n" or (
        pattern and pattern.can_start("\n") and pattern.fullmatch("\n") and not _takes_more(pattern)
    ):
        return "a line end"
    if terminal.spelling is not None:
        return quoted(terminal.spelling)
    if pattern and (mark := _only_mark(pattern)):
        return quoted(mark)
    return noun_for(terminal.name) if terminal.name else f"text that matches {quoted(spelling)}"


def _only_mark(pattern: Pattern) -> str | None:
    """Of a pattern such as `[ ]*=(?!=)`, which only says what may stand around one mark."""
    texts = {text.strip() for text in examples(pattern.source) if pattern.fullmatch(text)}
    mark = texts.pop() if len(texts) == 1 else ""
    if not mark or any(map(str.isalnum, mark)):
        return None
    longer = (
        mark[:at] + more + mark[at:] for at in range(len(mark) + 1) for more in string.printable.strip()
    )
    return None if any(map(pattern.fullmatch, longer)) else mark


def _takes_more(pattern: Pattern) -> bool:
    return pattern.fullmatch("x") or pattern.fullmatch(" ")
