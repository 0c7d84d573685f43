"""Rules and terminals; reading `.gig` and `.lark` files; deriving rules from a CFG."""
