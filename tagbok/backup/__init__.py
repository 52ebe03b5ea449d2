"""One file that holds an installation: its keys and its database."""
