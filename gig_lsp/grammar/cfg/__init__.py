"""Context-free grammars: reading them with Lark, and deriving their interpolations on demand."""
