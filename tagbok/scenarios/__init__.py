"""Scenario files, and running them on the engine or through the API."""
