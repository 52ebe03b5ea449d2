"""The record: entries, the one write path, the API and the proofs."""
