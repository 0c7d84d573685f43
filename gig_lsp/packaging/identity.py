"""What a packaged language is called, in the forms that editors and their marketplaces allow."""

import re
import unicodedata
from typing import Final

from gig_lsp.grammar.loading import BUNDLED

_IN_VS_CODE: Final = """
    bat bibtex c chatagent clojure coffeescript cpp csharp css cuda-cpp dart diff dockercompose dockerfile
    dotenv fsharp git-commit git-rebase go groovy handlebars hlsl html ignore ini instructions jade java
    javascript javascriptreact json jsonc jsonl julia latex less log lua makefile markdown objective-c
    objective-cpp perl php plaintext powershell prompt properties python r raku razor restructuredtext ruby
    rust scss shaderlab shellscript skill snippets sql swift tex typescript typescriptreact vb wat xml xsl
    yaml
"""
_TAKEN: Final = frozenset([*_IN_VS_CODE.split(), *(name for name, files in BUNDLED.items() if files)])
"""An extension with one of these ids would change the colours of all that language's files."""
_OUR_OWN: Final = re.compile(r"gig-(lsp|config|(hyphen-)?\d)")
_LONGEST: Final = 60


def slug(name: str) -> str:
    """Lower-case ASCII. Other characters stay apart by their codes, so that `C++` is not `C#`."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", name.lower()) if not unicodedata.combining(c))
    coded = re.sub(r"[^a-z0-9_.\s-]", lambda found: f"-{ord(found[0]):x}-", plain)
    return re.sub(r"[.\s-]+", "-", coded)[:_LONGEST].strip("_-") or "language"


def is_taken(language_id: str) -> bool:
    return language_id in _TAKEN or _OUR_OWN.fullmatch(language_id) is not None


def language_id(name: str) -> str:
    plain = slug(name)
    return f"gig-{plain}" if is_taken(plain) else plain


def file_stem(name: str) -> str:
    """The name itself, unless some system would not take it for one file's name."""
    is_safe = name.isprintable() and len(name) <= _LONGEST and not re.search(r'[<>:"/\\|?*]|^\.', name)
    return name if is_safe else slug(name)
