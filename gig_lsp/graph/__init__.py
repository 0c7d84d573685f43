"""The parse graph: its nodes, its frontier, and the interpolations that it is stored as."""
