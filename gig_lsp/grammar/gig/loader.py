"""Loads a `.gig` file: reads it, checks it, and makes its rule source."""

from pathlib import Path

from gig_lsp.grammar.gig.compile.compiler import label_of
from gig_lsp.grammar.gig.compile.composition import Composition
from gig_lsp.grammar.gig.compile.display_names import DisplayNames, is_a
from gig_lsp.grammar.gig.compile.labels import has_atoms, label_text, make_label, types_of
from gig_lsp.grammar.gig.compile.lexicon import Lexicon
from gig_lsp.grammar.gig.compile.reachability import unreachable
from gig_lsp.grammar.gig.compile.rule_list import Rules
from gig_lsp.grammar.gig.runtime.source import GigRuleSource
from gig_lsp.grammar.gig.syntax.ast import NEXT, DisplaySyntax, FileSyntax, StartSyntax, UseSyntax
from gig_lsp.grammar.gig.syntax.imports import read_files
from gig_lsp.grammar.gig.syntax.templates import written_out
from gig_lsp.grammar.model import Grammar, ReadFile
from gig_lsp.grammar.problems import GrammarError, Problem, ProblemError
from gig_lsp.graph.node import Label
from gig_lsp.text.place import Place
from gig_lsp.text.wording import did_you_mean, quoted


def _from_disk(path: str) -> str:
    return Path(path).read_text(encoding="utf-8", errors="replace")


def read_gig(
    text: str, path: str, name: str, start: str | None = None, read: ReadFile = _from_disk
) -> Grammar:
    """`start`, such as `T` or `N,P`, overrides the file's start label. Raises GrammarError."""
    grammar, _ = read_compositions(text, path, name, start, read)
    return grammar


def read_compositions(
    text: str, path: str, name: str, start: str | None, read: ReadFile = _from_disk
) -> tuple[Grammar, list[Composition]]:
    file, problems, paths = read_files(text, path, read)
    # A statement that could not be read may declare what the others use, so they are checked only after it.
    _refuse(problems, paths)
    lexicon = Lexicon(file, problems)
    # A faulty feature or word class would be reported again by each rule that has it.
    rules = Rules([] if problems and file.features else written_out(file, problems), lexicon, problems)
    written, compositions = rules.written, rules.plain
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
    _refuse(problems, paths)

    declared = file.starts[0]
    label, optional = labels[declared], declared.optional
    warnings = (
        unreachable(written, rules.implied, types_of(label), declared.atoms[0].place) + rules.wordless()
    )
    if start is not None and (chosen := _chosen_start(start, written, paths)) != types_of(label):
        label, optional = chosen, False
    displays = _displays(file, labels, lexicon, written, warnings)
    # An imported file may offer more than is needed.
    unused = _unused_terminals(lexicon, written) + _unused_templates(file)
    warnings += [each for each in unused if each.place.path == path]
    names = DisplayNames(displays, compositions, lexicon.terminals)
    source = GigRuleSource(compositions, lexicon.terminals, lexicon.features, names, label, optional)
    grammar = Grammar(
        name,
        path,
        lexicon.terminals,
        source,
        "longest",
        whole_sentences=source.whole_sentences,
        files=paths,
        warnings=_in_file_order(warnings, paths),
    )
    return grammar, compositions


def _refuse(problems: list[Problem], paths: tuple[str, ...]) -> None:
    if problems:
        raise GrammarError(_in_file_order(problems, paths), paths)


def _in_file_order(problems: list[Problem], paths: tuple[str, ...]) -> list[Problem]:
    """One for each place, since a mistake in a template comes up again at each use."""
    first = {problem.place: problem for problem in reversed(problems)}
    places = sorted(first, key=lambda place: (paths.index(place.path), place.line, place.column))
    return [first[place] for place in places]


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


def _chosen_start(start: str, compositions: list[Composition], paths: tuple[str, ...]) -> Label:
    label = tuple(sorted({atom.strip() for atom in start.strip("{} ").split(",")}))
    starts = {c.main.context.label for c in compositions if c.main.context.anchor == NEXT}
    if not any(has_atoms(label, atoms) for atoms in starts):
        advice = did_you_mean(start, [",".join(atoms) for atoms in sorted(starts)])
        message = f"Cannot start from {quoted(start)}: no rule fills that label. {advice}"
        _refuse([Problem(Place(paths[0]), message.rstrip())], paths)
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
        if terminal.place
        and not (terminal.id in used or terminal.ignored or terminal.barrier or terminal.reserved)
    ]


def _unused_templates(file: FileSyntax) -> list[Problem]:
    used = {each.template.text for each in file.rules if isinstance(each, UseSyntax)}
    # A template may be named in another, or in an argument.
    used.update(token.text for template in file.templates for token in template.body)
    used.update(
        token.text for each in file.rules if isinstance(each, UseSyntax) for token, *_ in each.arguments
    )
    return [
        Problem(each.name.place, f"No rule uses the template {quoted(each.name.text)}.", "warning")
        for each in file.templates
        if each.name.text not in used
    ]
