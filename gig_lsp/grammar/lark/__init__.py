"""Reading `.lark` files into context-free grammars."""
