"""The auditor's pages, PDF and CSV."""
