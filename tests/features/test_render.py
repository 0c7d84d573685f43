import re
import sys
from xml.etree import ElementTree

import pytest
import support
from features.marked import marked

from gig_lsp.features.graph_json import graph_json
from gig_lsp.features.picture import picture
from gig_lsp.render.dot import THEMES, dot_source
from gig_lsp.render.svg import SvgError, svg_source
from gig_lsp.render.tree_text import tree_lines
from gig_lsp.tree import Tree

ANYTHING = support.lark_grammar("start: /.+/s")
DUTCH = "dat ik Henk haar de nijlpaarden zag helpen voeren"


def rendered(render, grammar, text):
    document, _ = marked(grammar, text)
    return render(document, Tree(document).root)


def highlighted(found, theme="light"):
    return [
        re.search('label="(.*?)"', line)[1]
        for line in found.dot.split("\n")
        if THEMES[theme].newest_fill in line
    ]


def test_json_of_an_incomplete_text():
    graph = graph_json(marked("report-arithmetic", "1 +")[0])
    assert list(graph) == ["format", "complete", "nodes", "coreferences", "diagnostics", "work"]
    assert (graph["format"], graph["complete"]) == (1, False)
    dangling = {"parent": 0, "kind": "dangling", "label": ["T"], "function": "right", "start": 3, "end": 3}
    assert graph["nodes"][-1] == dangling
    assert (graph["nodes"][-2]["kind"], graph["nodes"][-2]["text"]) == ("lexeme", "+")
    problem = {"code": "dangling-node", "message": "Missing a term after `+`.", "start": 2, "end": 3}
    assert graph["diagnostics"] == [problem]


def test_json_offsets_count_a_crlf_as_two():
    text = '[\r\n"é😀",\r\n2\r\n@]'
    graph = graph_json(marked("json", text)[0])
    leaves = [node for node in graph["nodes"] if "text" in node]
    assert [text[node["start"] : node["end"]] for node in leaves] == ["[", '"é😀"', ",", "2", "@", "]"]
    assert [text[each["start"] : each["end"]] for each in graph["diagnostics"]] == ["@"]


def test_json_chains_are_sorted_indices():
    graph = graph_json(marked("dutch", DUTCH)[0])
    nodes, chains = graph["nodes"], graph["coreferences"]
    assert chains == sorted(map(sorted, chains))
    texts = [{DUTCH[nodes[index]["start"] : nodes[index]["end"]] for index in chain} for chain in chains]
    assert texts == [{word, ""} for word in ("Henk", "zag", "haar", "helpen", "voeren")]


def test_tree_text_of_a_deep_tree_has_short_lines():
    lines = list(rendered(tree_lines, "report-arithmetic", "1+" * 3000 + "1"))
    assert len(lines) == 3 * 3000 + 1
    assert max(map(len, lines)) < 160
    assert any(line.startswith("[2976 deep] ") for line in lines)


def test_tree_text_is_safe_on_a_terminal():
    assert list(rendered(tree_lines, ANYTHING, "\x1b[2J\u202e\ud800")) == [r'start › "\x1b[2J\u202e\ud800"']


def test_dot_has_the_reports_edges():
    source = rendered(dot_source, "dutch", "dat ik Henk haar zag voeren")
    assert source.count('style="dashed"') == 3
    assert re.search(r'n\d+ -> n\d+ \[.*label="obj"', source)
    assert re.search(r'label="V ∅ #\d", shape="ellipse"', source)


def test_users_text_stays_text_in_svg():
    text = '<script>"]&lt;\\N\\'
    svg = ElementTree.fromstring(svg_source(rendered(dot_source, ANYTHING, text)))
    assert [each.text for each in svg.findall(".//{*}text")] == ["start", text]


def test_svg_says_why_it_cannot_be_drawn(monkeypatch, tmp_path):
    with pytest.raises(SvgError, match="at most 3,000"):
        svg_source(rendered(dot_source, "arithmetic", "1+" * 900))
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SvgError, match="pip install pygraphviz"):
        svg_source("digraph {}")


def test_the_picture_highlights_the_cursors_addendum():
    assert highlighted(picture(*marked("arithmetic", "1 + 2 *"))) == ["T", "T", "Product", "*", "⟨F⟩"]
    assert highlighted(picture(*marked("json", "[1, $0["), "dark"), "dark") == ["array", "[", "⟨]⟩"]


def test_the_picture_steps_through_the_derivation():
    document, offset = marked("arithmetic", "7\n(1 + $02) * 3\n8")
    assert picture(document, offset).steps == 7
    third = picture(document, offset, step=3)
    assert [text for text, _ in third.lines] == [
        "E › T › F",
        '├─ head: LPar › "("',
        "├─ inner: E",
        '│  ├─ left: E › T › F › "1"',
        '│  ├─ head: Sum › "+"',
        "│  └─ right: ⟨T⟩",
        "└─ close: ⟨RPar⟩",
    ]
    assert (third.step, third.current) == (3, None)
    assert third.caption.startswith('"+" by ')
    assert picture(document, offset, step=99).step == 7


@pytest.mark.parametrize(
    "text", ["[" + "[1], " * 999 + "$07, " + "[1], " * 999 + "2]", "[" * 999 + "$07"], ids=range(2)
)
def test_the_picture_of_a_large_document_is_small(text):
    document, offset = marked("json", text)
    for step in (None, 1, 5):
        assert len(picture(document, offset, step=step).ranges) < 120
    found = picture(document, offset)
    assert found.lines[found.current][0].endswith('"7"')
