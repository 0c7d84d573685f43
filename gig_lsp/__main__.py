from gig_lsp.cli import main

main()
