"""Forms for commands, derived from their types."""
