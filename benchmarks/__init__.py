"""Speed and faults, measured on real servers that are started for the purpose."""
