"""Hand-written GIGs: reading `.gig` files, and matching their rules against the frontier."""
