"""GEN: what holds for every entry."""
