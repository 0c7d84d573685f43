import gc

import support
from names.project import SCRIPT

from gig_lsp.features.slices import finished
from gig_lsp.names import names_of
from gig_lsp.parsing.document import Document
from gig_lsp.workspace.name_index import Folder, NameIndex, claimed_files
from gig_lsp.workspace.project import Project


def visits_after_a_key(functions):
    text = "".join(f"fn f{n}(a) {{ let b = a + {n}; show f{n}(b); }}\n" for n in range(functions))
    document = support.parsed(support.lark_grammar(SCRIPT), text)
    first = finished(names_of(document)).visits
    at = text.index("show", len(text) // 2)
    support.edited(document, at, at, "show a;")
    return first, finished(names_of(document)).visits


def test_a_key_visits_as_much_in_a_long_text_as_in_a_short_one():
    (_, short), (first, long) = visits_after_a_key(100), visits_after_a_key(2000)
    assert long <= 2 * short < first / 50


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
