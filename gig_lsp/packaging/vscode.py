"""A language as a VS Code extension. It has no code: ours finds it by `contributes.gigLanguages`."""

import json
import re
from typing import Final

from gig_lsp.features.editing import EditingFacts
from gig_lsp.packaging import identity, textmate
from gig_lsp.packaging.contents import CONFIG, LICENSE, Contents
from gig_lsp.packaging.textmate import Json
from gig_lsp.packaging.vsix import vsix
from gig_lsp.text.visible import visible

OUR_EXTENSION: Final = "gig-lsp.gig-lsp"
ENGINE: Final = "^1.91.0"
SETTINGS: Final = {
    "editor.wordBasedSuggestions": "off",
    "editor.suggest.selectionMode": "never",
    "editor.semanticHighlighting.enabled": True,
}
"""Those that our extension gives its own languages."""

_WORD_SEPARATORS: Final = "`~!@#$%^&*()-=+[{]}\\|;:'\",.<>/?"
_NEEDS: Final = (
    f"It needs the extension `{OUR_EXTENSION}`, which has the language server. Install that first."
)


def extension(contents: Contents) -> bytes:
    language_id = identity.language_id(contents.name)
    manifest = _manifest(contents, language_id)
    endings = [ending[1:] for ending in manifest["contributes"]["languages"][0].get("extensions", [])]
    fences = [name for name in (contents.name.lower(), *endings) if not identity.is_taken(name)]
    data = {
        "package.json": manifest,
        "language-configuration.json": _configuration(contents.editing),
        "syntaxes/language.tmLanguage.json": textmate.grammar(language_id, contents.colors),
        "syntaxes/markdown.tmLanguage.json": textmate.fence_grammar(
            language_id, dict.fromkeys([language_id, *fences])
        ),
    }
    files = {name: json.dumps(value, indent=2) + "\n" for name, value in data.items()}
    return vsix(manifest, {**files, "README.md": contents.readme(_NEEDS), **contents.files})


def _manifest(contents: Contents, language_id: str) -> Json:
    title = visible(contents.name)
    word = contents.editing["word"] or ""
    separators = "".join(mark for mark in _WORD_SEPARATORS if not re.fullmatch(word, f"a{mark}b"))
    language = {"id": language_id, "aliases": [title], **_file_names(contents.shown_globs)}
    return {
        "name": language_id.replace("_", "-"),
        "displayName": title,
        "description": contents.description,
        "version": contents.version,
        "publisher": contents.publisher,
        "license": f"SEE LICENSE IN {LICENSE}" if LICENSE in contents.files else "UNLICENSED",
        "engines": {"vscode": ENGINE},
        "categories": ["Programming Languages"],
        "keywords": [language_id, "gig-lsp"],
        "extensionDependencies": [OUR_EXTENSION],
        # In a remote window it must be on the side where the server reads its grammar.
        "extensionKind": ["workspace"],
        "capabilities": {"untrustedWorkspaces": {"supported": True}},
        "contributes": {
            "languages": [{**language, "configuration": "./language-configuration.json"}],
            "grammars": [
                {
                    "language": language_id,
                    "scopeName": textmate.scope_of(language_id),
                    "path": "./syntaxes/language.tmLanguage.json",
                },
                {
                    "scopeName": textmate.fence_scope_of(language_id),
                    "path": "./syntaxes/markdown.tmLanguage.json",
                    "injectTo": ["text.html.markdown"],
                    "embeddedLanguages": {textmate.embedded_scope(language_id): language_id},
                },
            ],
            "configurationDefaults": {f"[{language_id}]": {**SETTINGS, "editor.wordSeparators": separators}},
            "gigLanguages": [{"id": language_id, "name": contents.name, "config": f"./{CONFIG}"}],
        },
    }


def _file_names(globs: list[str]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for glob in globs:
        if re.fullmatch(r"\*\.[^*?\[/]+", glob):
            found.setdefault("extensions", []).append(glob[1:])
        else:
            found.setdefault("filenamePatterns" if re.search(r"[*?\[/]", glob) else "filenames", []).append(
                glob
            )
    return found


def _configuration(editing: EditingFacts) -> Json:
    """For Markdown's fences, and until the server has started. Our extension then refines it."""
    comments = {"lineComment": editing["line_comment"], "blockComment": editing["block_comment"]}
    # `begin` may be the start of a name, and `<` a comparison.
    brackets = [pair for pair in editing["brackets"] if not re.search(r"[^\W\d_]|<", pair[0])]
    pairs = brackets + [[quote, quote] for quote in editing["quotes"] if len(quote) == 1]
    return {
        "comments": {key: marks for key, marks in comments.items() if marks},
        "brackets": brackets,
        # VS Code would never type over the closer of a longer bracket, such as `#[`.
        "autoClosingPairs": [pair for pair in pairs if all(len(mark) == 1 for mark in pair)],
        "surroundingPairs": pairs,
        **({"wordPattern": editing["word"]} if editing["word"] else {}),
    }
