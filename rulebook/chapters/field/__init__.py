"""FLT: supervisors and drivers who sign for themselves, and work that is planned ahead."""
