"""What is read from the state, for people and programs. No rule is judged by it."""
