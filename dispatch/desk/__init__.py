"""What the desk shows, worked out from the state."""
