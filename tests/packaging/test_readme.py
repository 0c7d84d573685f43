import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
README = (ROOT / "README.md").read_text(encoding="utf-8")


def test_each_figure_is_on_the_performance_page():
    figures = re.findall(r"[\d.]+(?: ms| s|%)", README.partition("## Figures")[2].partition("\n## ")[0])
    page = (ROOT / "docs/performance.md").read_text(encoding="utf-8")
    assert len(figures) > 5
    assert [each for each in figures if not re.search(rf"(?<![\d.]){re.escape(each)}", page)] == []


def test_each_page_is_listed():
    assert [page.name for page in (ROOT / "docs").glob("*.md") if f"(docs/{page.name})" not in README] == []
