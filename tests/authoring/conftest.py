import pytest
from support import bundled, parsed, read_file

from gig_lsp.features.authoring import grammar_file


@pytest.fixture
def at_cursor(tmp_path):
    """The file and the offset of `$0`. Keywords name other such files beside it; `__` is a slash."""

    def opened(dialect, text, **others):
        bare = text.replace("$0", "")
        main = tmp_path / f"main.{dialect}"
        main.write_text(bare, encoding="utf-8")
        for name, content in others.items():
            path = tmp_path / f"{name.replace('__', '/')}.{dialect}"
            path.parent.mkdir(exist_ok=True)
            path.write_text(content, encoding="utf-8")
        return grammar_file(parsed(bundled(dialect), bare), str(main), read_file), text.index("$0")

    return opened
