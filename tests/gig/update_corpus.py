"""Rewrites the expected graphs of the corpus: `PYTHONPATH=tests python -m gig.update_corpus`."""

from gig.grammars import BUNDLED, named
from gig.parsed import outcome, parse
from gig.test_corpus import CORPUS, cases

RULE = "=" * 20

for name in BUNDLED:
    entries = [
        f"{RULE}\n{title}\n{RULE}\n{source}\n---\n{outcome(parse(named(name), source))}\n"
        for title, source, _ in cases(name)
    ]
    (CORPUS / f"{name}.txt").write_text("\n".join(entries), encoding="utf-8")
