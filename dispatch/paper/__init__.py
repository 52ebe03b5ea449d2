"""Working on paper while the desk has no contact, and taking the paper back in."""
