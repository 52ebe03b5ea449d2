"""The pages of supervisors and drivers, and of those who give them their links."""
