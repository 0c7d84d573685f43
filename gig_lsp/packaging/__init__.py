"""A language as a VS Code extension and as a Neovim plugin, each on top of this project's own."""
