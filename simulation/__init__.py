"""A seeded simulation of whole railways: the real engine beside a model of the ground."""
