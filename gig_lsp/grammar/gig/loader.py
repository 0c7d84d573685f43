"""Loads a `.gig` file: reads it, checks it, and makes its rule source."""

from dataclasses import replace

from gig_lsp.grammar.gig.compile.compiler import compile_rule, label_of
from gig_lsp.grammar.gig.compile.composition import Composition, has_atoms, label_text
from gig_lsp.grammar.gig.compile.display_names import DisplayNames
from gig_lsp.grammar.gig.compile.lexicon import Lexicon
from gig_lsp.grammar.gig.compile.principles import check_principles
from gig_lsp.grammar.gig.compile.reachability import unreachable
from gig_lsp.grammar.gig.runtime.source import GigRuleSource
from gig_lsp.grammar.gig.syntax.ast import NEXT, FileSyntax
from gig_lsp.grammar.gig.syntax.parser import read_syntax
from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.problems import GrammarError, Problem, ProblemError
from gig_lsp.graph.node import Label
from gig_lsp.text.place import Place
from gig_lsp.text.wording import did_you_mean, quoted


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
    compositions = _compile(file, lexicon, problems)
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
    label, optional = label_of(declared.atoms), declared.optional
    warnings = unreachable(compositions, label, declared.atoms[0].place)
    if start is not None and (chosen := _chosen_start(start, compositions, path)) != label:
        label, optional = chosen, False
    displays = _displays(file, lexicon, compositions, warnings)
    warnings += _unused_terminals(lexicon, compositions)
    names = DisplayNames(displays, compositions, lexicon.terminals)
    source = GigRuleSource(compositions, lexicon.terminals, names, label, optional)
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


def _compile(file: FileSyntax, lexicon: Lexicon, problems: list[Problem]) -> list[Composition]:
    compositions = []
    for rank, syntax in enumerate(file.rules):
        try:
            composition = compile_rule(syntax, rank, lexicon)
            check_principles(composition)
            compositions.append(composition)
        except ProblemError as error:
            cause = error.problem.message
            message = f"In rule `{syntax.name.text}`, {cause[0].lower()}{cause[1:]}"
            problems.append(replace(error.problem, message=message))
    return compositions


def _chosen_start(start: str, compositions: list[Composition], path: str) -> Label:
    label = tuple(sorted({atom.strip() for atom in start.strip("{} ").split(",")}))
    starts = {c.main.context.label for c in compositions if c.main.context.anchor == NEXT}
    if not any(has_atoms(label, atoms) for atoms in starts):
        advice = did_you_mean(start, [",".join(atoms) for atoms in sorted(starts)])
        message = f"Cannot start from {quoted(start)}: no rule fills that label. {advice}"
        _refuse([Problem(Place(path), message.rstrip())], path)
    return label


def _displays(
    file: FileSyntax, lexicon: Lexicon, compositions: list[Composition], warnings: list[Problem]
) -> dict[Label, str]:
    used = {atom for c in compositions for node in c.pattern_nodes + c.addendum_nodes for atom in node.label}
    used.update(label_of(file.starts[0].atoms))
    displays: dict[Label, str] = {}
    for display in file.displays:
        label = label_of(display.atoms)
        displays[label] = display.text.value
        if terminal := lexicon.named.get(label_text(label)):
            terminal.display = display.text.value
        elif not used.issuperset(label):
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
