"""The record: entries, the one write path, and the auditor's pages."""
