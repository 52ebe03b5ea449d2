"""What people may do, by subject. Each module proposes acts, and says what they mean."""
