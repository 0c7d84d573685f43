"""Loads a `.gig` file: reads it, checks it, and makes its rule source."""

from dataclasses import replace
from typing import Final

from gig_lsp.grammar.gig.compile.compiler import compile_rule, label_of
from gig_lsp.grammar.gig.compile.composition import Composition
from gig_lsp.grammar.gig.compile.display_names import DisplayNames, is_a
from gig_lsp.grammar.gig.compile.expansion import expand
from gig_lsp.grammar.gig.compile.labels import has_atoms, label_text, make_label, types_of
from gig_lsp.grammar.gig.compile.lexicon import Lexicon
from gig_lsp.grammar.gig.compile.principles import check_principles
from gig_lsp.grammar.gig.compile.reachability import unreachable
from gig_lsp.grammar.gig.runtime.source import GigRuleSource
from gig_lsp.grammar.gig.syntax.ast import NEXT, DisplaySyntax, FileSyntax, StartSyntax
from gig_lsp.grammar.gig.syntax.parser import read_syntax
from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.problems import GrammarError, Problem, ProblemError
from gig_lsp.graph.node import Label
from gig_lsp.text.place import Place
from gig_lsp.text.wording import did_you_mean, quoted

MAX_RULES: Final = 20_000
"""Plain rules that expansion may add to a grammar. So many take a few seconds to load."""


def read_gig(text: str, path: str, name: str, start: str | None = None) -> Grammar:
    """`start`, such as `T` or `N,P`, overrides the file's start label. Raises GrammarError."""
    grammar, _ = read_compositions(text, path, name, start)
    return grammar


def read_compositions(
    text: str, path: str, name: str, start: str | None
) -> tuple[Grammar, list[Composition]]:
    file, problems = read_syntax(text, path)
    # A statement that could not be read may declare what the others use, so they are checked only after it.
    _refuse(problems, path)
    lexicon = Lexicon(file, problems)
    # A faulty feature or word class would be reported again by each rule that has it.
    written, compositions = ([], []) if problems and file.features else _compile(file, lexicon, problems)
    labels = _labels([*file.starts, *file.displays], lexicon, problems)
    if not file.starts:
        problems.append(
            Problem(Place(path), "The grammar does not say where parsing starts. Add `start LABEL`.")
        )
    for extra in file.starts[1:]:
        message = (
            "There is already a `start`. To start from several things, give it several atoms: `start {A, B}`."
        )
        problems.append(Problem(extra.atoms[0].place, message))
    _refuse(problems, path)

    declared = file.starts[0]
    label, optional = labels[declared], declared.optional
    warnings = unreachable(written, types_of(label), declared.atoms[0].place) + _wordless(
        written, compositions
    )
    if start is not None and (chosen := _chosen_start(start, written, path)) != types_of(label):
        label, optional = chosen, False
    displays = _displays(file, labels, lexicon, written, warnings)
    warnings += _unused_terminals(lexicon, written)
    names = DisplayNames(displays, compositions, lexicon.terminals)
    source = GigRuleSource(compositions, lexicon.terminals, lexicon.features, names, label, optional)
    grammar = Grammar(
        name,
        path,
        lexicon.terminals,
        source,
        "longest",
        whole_sentences=source.whole_sentences,
        files=(path,),
        warnings=_in_file_order(warnings),
    )
    return grammar, compositions


def _refuse(problems: list[Problem], path: str) -> None:
    if problems:
        raise GrammarError(_in_file_order(problems), (path,))


def _in_file_order(problems: list[Problem]) -> list[Problem]:
    return sorted(dict.fromkeys(problems), key=lambda problem: (problem.place.line, problem.place.column))


def _compile(
    file: FileSyntax, lexicon: Lexicon, problems: list[Problem]
) -> tuple[list[Composition], list[Composition]]:
    """The rules as written, and the plain rules that they expand to."""
    written: list[Composition] = []
    compositions: list[Composition] = []
    for rank, syntax in enumerate(file.rules):
        try:
            composition = compile_rule(syntax, rank, lexicon)
            check_principles(composition)
            compositions += expand(composition, lexicon.features, lexicon.terminals)
            written.append(composition)
        except ProblemError as error:
            cause = error.problem.message
            message = f"In rule `{syntax.name.text}`, {cause[0].lower()}{cause[1:]}"
            problems.append(replace(error.problem, message=message))
        if len(compositions) - len(written) > MAX_RULES:
            message = (
                f"With this rule, features have added more than {MAX_RULES:,} plain rules to the grammar."
            )
            problems.append(Problem(syntax.name.place, message))
            break
    return written, compositions


def _labels(
    statements: list[StartSyntax | DisplaySyntax], lexicon: Lexicon, problems: list[Problem]
) -> dict[StartSyntax | DisplaySyntax, Label]:
    labels = {}
    for statement in statements:
        try:
            labels[statement] = make_label(
                label_of(statement.atoms), lexicon.features.constants(statement.settings)
            )
        except ProblemError as error:
            problems.append(error.problem)
    return labels


def _wordless(written: list[Composition], compositions: list[Composition]) -> list[Problem]:
    ranks = {composition.rank for composition in compositions}
    return [
        Problem(
            each.preterminal.place,
            f"Rule `{each.rule.name}` can never apply: no word has the features that it asks for.",
            "warning",
        )
        for each in written
        if each.rank not in ranks
    ]


def _chosen_start(start: str, compositions: list[Composition], path: str) -> Label:
    label = tuple(sorted({atom.strip() for atom in start.strip("{} ").split(",")}))
    starts = {c.main.context.label for c in compositions if c.main.context.anchor == NEXT}
    if not any(has_atoms(label, atoms) for atoms in starts):
        advice = did_you_mean(start, [",".join(atoms) for atoms in sorted(starts)])
        message = f"Cannot start from {quoted(start)}: no rule fills that label. {advice}"
        _refuse([Problem(Place(path), message.rstrip())], path)
    return label


def _displays(
    file: FileSyntax,
    labels: dict[StartSyntax | DisplaySyntax, Label],
    lexicon: Lexicon,
    compositions: list[Composition],
    warnings: list[Problem],
) -> dict[Label, str]:
    used = {atom for c in compositions for node in c.pattern_nodes + c.addendum_nodes for atom in node.label}
    used.update(label_of(file.starts[0].atoms))
    displays: dict[Label, str] = {}
    # The most specific name of a word is the last to be given.
    for display in sorted(file.displays, key=lambda display: len(display.settings)):
        displays[labels[display]] = display.text.value
        label = types_of(labels[display])
        terminals = lexicon.named.get(label_text(label), [])
        for terminal in terminals:
            if is_a(label + terminal.features, labels[display]):
                terminal.display = display.text.value
        if not terminals and not used.issuperset(label):
            message = f"No label or terminal is called `{label_text(label)}`."
            warnings.append(Problem(display.atoms[0].place, message, "warning"))
    return displays


def _unused_terminals(lexicon: Lexicon, compositions: list[Composition]) -> list[Problem]:
    used = {terminal for composition in compositions for terminal in composition.preterminal.terminals}
    return [
        Problem(
            terminal.place,
            f"No rule has {quoted(terminal.name) if terminal.name else terminal.display} as its lexeme.",
            "warning",
        )
        for terminal in lexicon.terminals
        if terminal.place and not (terminal.id in used or terminal.ignored or terminal.barrier)
    ]
