"""The demo: an exercise railway, and one-click entry to its roles."""
