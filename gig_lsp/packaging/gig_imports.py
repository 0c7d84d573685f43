"""A `.gig` grammar and the files that it imports, moved into one folder."""

import os
from collections.abc import Mapping
from pathlib import Path

from gig_lsp.grammar.gig.syntax.ast import STRING
from gig_lsp.grammar.gig.syntax.imports import imported_path
from gig_lsp.grammar.gig.syntax.parser import read_syntax
from gig_lsp.packaging.identity import slug


def side_by_side(texts: Mapping[str, str | None], path: str, name: str) -> dict[str, str]:
    """The text for each new name. An import may lead anywhere, so each is pointed to the file's new place."""
    known = {os.path.realpath(each): (each, text or "") for each, text in texts.items()}
    names = {os.path.realpath(path): name}
    pending = list(names)
    files: dict[str, str] = {}
    for real in pending:
        written, text = known[real]
        # A bundled grammar comes with the server.
        sources = [each for each in read_syntax(text, written)[0].imports if each.kind == STRING]
        for source in reversed(sources):
            other = os.path.realpath(imported_path(source))
            if other not in names:
                names[other] = f"{slug(Path(other).stem)}-{len(names)}.gig"
                pending.append(other)
            text = f'{text[: source.start]}"{names[other]}"{text[source.end :]}'
        files[names[real]] = text
    return files
