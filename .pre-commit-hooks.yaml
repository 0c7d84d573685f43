- id: gig-lsp
  name: gig-lsp check
  description: Reports the errors in every file that a gig.toml or a bundled language claims.
  language: python
  entry: gig-lsp check
  # A change to a grammar, or to a name that other files use, can break files that are not in the commit.
  args: [.]
  pass_filenames: false
