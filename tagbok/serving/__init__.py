"""From the socket to a thread and back, so that no client can hold up another."""
