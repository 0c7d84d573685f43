"""Languages from a configuration that is not above their files: `serve --config`, and so every package."""

import os
from dataclasses import dataclass, fields

from gig_lsp.workspace import globs
from gig_lsp.workspace.language import Language


@dataclass(frozen=True)
class OutsideLanguage(Language):
    def claims(self, path: str) -> bool:
        from_top = os.path.splitdrive(path)[1].lstrip("/\\")
        return any(globs.matches(at_any_depth(pattern), from_top) for pattern in self.files)


def from_outside(language: Language) -> Language:
    return OutsideLanguage(**{field.name: getattr(language, field.name) for field in fields(language)})


def at_any_depth(pattern: str) -> str:
    """There is no folder for it to start from, so `src/*.my` is `**/src/*.my`."""
    pattern = pattern.replace("\\", "/").removeprefix("./").lstrip("/").removeprefix("**/")
    return f"**/{pattern}{'**' * pattern.endswith('/')}"
