"""A model checker that drives the real engine beside a model of the physical line."""
