"""A language as a Neovim plugin. Its names and patterns are JSON, so that none can be taken for Lua."""

import json
from typing import Final

from gig_lsp.packaging import identity
from gig_lsp.packaging.contents import CONFIG, Contents
from gig_lsp.packaging.vim_syntax import syntax_file

_NEEDS: Final = (
    "It needs Neovim 0.11 and gig-lsp's own plugin, which has the language server."
    " Put both folders on `runtimepath`, or in `~/.local/share/nvim/site/pack/gig/start/`."
)
_PLUGIN: Final = """\
local root = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h')

local found, packages = pcall(require, 'gig.packages')
if found then
  packages.add(root)
else
  vim.notify(root .. " needs gig-lsp's own Neovim plugin, which is missing or too old.", vim.log.levels.WARN)
end
"""
_PLAIN_SYNTAX: Final = """\
" Where Neovim has a filetype of this name, that one keeps its own colours.
if empty(globpath($VIMRUNTIME, '{{syntax,ftplugin,indent}}/{0}.*'))
  runtime syntax/gig-{0}.vim
endif
"""


def plugin(contents: Contents) -> dict[str, str]:
    """The text of each file."""
    filetype = identity.slug(contents.name)
    language = {"name": contents.name, "filetype": filetype, "files": contents.globs, "config": CONFIG}
    return {
        f"plugin/gig-{filetype}.lua": _PLUGIN,
        f"syntax/gig-{filetype}.vim": syntax_file(filetype, contents.colors),
        f"syntax/{filetype}.vim": _PLAIN_SYNTAX.format(filetype),
        "gig-language.json": json.dumps(language, indent=2) + "\n",
        "README.md": contents.readme(_NEEDS),
        **contents.files,
    }
