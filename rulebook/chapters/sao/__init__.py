"""SAO: all that differs under the older Säo rules."""
