import gc

import pytest
import support
from names.project import SCRIPT

from gig_lsp.features.slices import finished
from gig_lsp.names import names_of
from gig_lsp.parsing.document import Document
from gig_lsp.workspace.name_index import Folder, NameIndex, claimed_files
from gig_lsp.workspace.project import Project


def visits_after_a_key(layout, functions):
    body = "".join(f"fn f{n}(a) {{ let b = a + {n}; show f{n}(b); }}\n" for n in range(functions))
    half = body.index("fn", len(body) // 2)
    text = layout.replace("A", body[:half]).replace("B", body[half:])
    at, text = text.index("$0"), text.replace("$0", "")
    document = support.parsed(support.lark_grammar(SCRIPT), text)
    first = finished(names_of(document)).visits
    support.edited(document, at, at, "show a;")
    return first, finished(names_of(document)).visits


@pytest.mark.slow
@pytest.mark.parametrize("layout", ["A$0B", "A$0{ B }", "{ A }$0B", "fn f() { A$0B }"])
def test_a_key_visits_little_of_a_long_text(layout):
    (_, short), (first, long) = visits_after_a_key(layout, 200), visits_after_a_key(layout, 2000)
    # The members of a phrase that has moved are looked up, one by one.
    assert long <= 2 * short + 1000 * ("$0{" in layout) < first / 20


def test_the_index_parses_only_what_has_changed_and_holds_no_tree(tmp_path):
    (tmp_path / "script.lark").write_text(SCRIPT)
    (tmp_path / "gig.toml").write_text('[[language]]\ngrammar = "script.lark"\nfiles = ["*.txt"]\n')
    for number in range(5):
        (tmp_path / f"{number}.txt").write_text(f"let a{number} = 1;")
    project, folder, index = Project(), Folder(str(tmp_path)), NameIndex()
    grammar = project.usable_grammar(project.language_of(str(tmp_path / "0.txt")))

    def parsed():
        list(index.update(folder, grammar, claimed_files(project, folder, grammar)))
        return index.parsed

    assert (parsed(), parsed()) == (5, 5)
    (tmp_path / "0.txt").write_text("let other = 1;")
    assert parsed() == 6
    gc.collect()
    assert not [each for each in gc.get_objects() if isinstance(each, Document) and each.grammar is grammar]
