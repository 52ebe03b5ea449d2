"""The railway as it physically is. It knows nothing of the rules, and shares no code with them."""
