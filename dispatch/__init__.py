"""The dispatcher's work: desk, handover, notifications, and the railway's files."""
