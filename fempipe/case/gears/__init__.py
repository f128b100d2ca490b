"""One gear from its keys: their defaults, their refusals, and the gear that they give."""
