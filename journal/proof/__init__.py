"""Signed bytes and how they are checked. Nothing here needs Django or a database."""
