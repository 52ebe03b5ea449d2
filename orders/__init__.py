"""The controller's work."""
