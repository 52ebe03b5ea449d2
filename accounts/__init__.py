"""People, their roles on each railway, and the keys that they sign with."""
