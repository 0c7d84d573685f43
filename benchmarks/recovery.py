"""One mistake, one diagnostic: damages one token at a time, and sees how well recovery confines it."""

import json
import random
from collections.abc import Iterator
from dataclasses import dataclass

import tree_sitter
import tree_sitter_json

from benchmarks import repairs
from benchmarks.languages import JSON, corpus, read_file
from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.grammar.model import Grammar
from gig_lsp.parsing.document import Document
from gig_lsp.tree import Tree

JSON_TRIALS = 600
CORPUS_TRIALS = 200
_TRIES_PER_TRIAL = 20


@dataclass(frozen=True)
class Damage:
    original: str
    start: int
    end: int
    new: str

    @property
    def text(self) -> str:
        return self.original[: self.start] + self.new + self.original[self.end :]


@dataclass
class Score:
    texts: int = 0
    single: int = 0
    phrases: int = 0
    unchanged: int = 0

    def add(self, other: "Score") -> None:
        self.texts += other.texts
        self.single += other.single
        self.phrases += other.phrases
        self.unchanged += other.unchanged


def damages(grammar: Grammar, samples: list[str], trials: int) -> Iterator[tuple[Damage, Document]]:
    """Deletes, inserts or replaces one token, keeping the texts that are then invalid."""
    chance = random.Random(1998)
    tokens = [
        [(s.start, s.end) for s in Document(grammar, text).steps() if s.start < s.end] for text in samples
    ]
    for _ in range(trials * _TRIES_PER_TRIAL):
        which = chance.randrange(len(samples))
        text = samples[which]
        start, end = chance.choice(tokens[which])
        other = text[slice(*chance.choice(tokens[which]))]
        edits = [(start, end, " "), (start, start, f" {other} "), (start, end, f" {other} ")]
        damage = Damage(text, *chance.choice(edits))
        document = Document(grammar, damage.text)
        if document.root.faults:
            yield damage, document
            trials -= 1
            if not trials:
                return


def _phrases(document: Document) -> set[tuple[str, int, int]]:
    nodes = [
        node
        for node in Tree(document).root.preorder()
        if node.kind.value == "phrase" and node.start < node.end
    ]
    return {(atom, node.start, node.end) for node in nodes for atom in node.label}


def score(grammar: Grammar, samples: list[str], trials: int) -> Score:
    total = Score()
    originals = {text: _phrases(Document(grammar, text)) for text in samples}
    for damage, document in damages(grammar, samples, trials):
        shift = len(damage.new) - (damage.end - damage.start)
        before = {phrase for phrase in originals[damage.original] if phrase[2] <= damage.start}
        after = {(a, s + shift, e + shift) for a, s, e in originals[damage.original] if s >= damage.end}
        kept = (before | after) & _phrases(document)
        total.add(Score(1, len(diagnostics(document)) == 1, len(before | after), len(kept)))
    return total


def json_sample() -> str:
    chance = random.Random(5)
    records = [
        {
            "id": number,
            "name": f"item {number}",
            "tags": chance.sample(["red", "green", "blue", "new", "old"], chance.randint(0, 4)),
            "place": {"x": round(chance.uniform(-9, 9), 2), "y": chance.randint(0, 99)},
            "active": chance.choice([True, False, None]),
        }
        for number in range(12)
    ]
    return json.dumps(records, indent=2)


def _tree_sitter_single(grammar: Grammar) -> float:
    """The share of the same texts in which tree-sitter has just one outermost error or missing node."""
    parser = tree_sitter.Parser(tree_sitter.Language(tree_sitter_json.language()))
    single = 0
    for damage, _ in damages(grammar, [json_sample()], JSON_TRIALS):
        errors, pending = 0, [parser.parse(damage.text.encode()).root_node]
        while pending:
            node = pending.pop()
            if node.is_error or node.is_missing:
                errors += 1
            elif node.has_error:
                pending += node.children
        single += errors == 1
    return single / JSON_TRIALS


def _row(name: str, result: Score, target: float | None) -> str:
    single, unchanged = result.single / result.texts, result.unchanged / result.phrases
    verdict = (
        ""
        if target is None
        else f"{target:.0%}, 95%: {'met' if single >= target and unchanged >= 0.95 else 'missed'}"
    )
    return f"| {name} | {result.texts} | {single:.1%} | {unchanged:.1%} | {verdict} |"


def report() -> str:
    grammar = JSON.load()
    lines = [
        "### Recovery",
        "",
        "| Texts | Count | Exactly one diagnostic | Undamaged phrases unchanged | Targets |",
        "|---|---|---|---|---|",
        _row("JSON", score(grammar, [json_sample()], JSON_TRIALS), 0.95),
        f"| JSON, tree-sitter | {JSON_TRIALS} | {_tree_sitter_single(grammar):.1%} | | |",
    ]
    total = Score()
    for name, language in corpus().items():
        result = score(language.load(), [read_file(path) for path in language.samples], CORPUS_TRIALS)
        total.add(result)
        lines.append(_row(name, result, None))
    lines.append(
        _row("The whole corpus", total, 0.9) if total.texts else "\nGIG_CORPUS is unset: no corpus rows."
    )
    return "\n".join([*lines, "", repairs.report()])
