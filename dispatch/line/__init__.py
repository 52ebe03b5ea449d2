"""The line as it stands, drawn. Only what is on it changes; the line itself never moves."""
