"""CFGs: a lazy LR(0) automaton whose shifts and reductions are recorded as interpolations."""
