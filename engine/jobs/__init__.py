"""One request in, one outcome out: expand, evaluate, and keep the worst."""
