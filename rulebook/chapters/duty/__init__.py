"""HND: duty and handover (modul 17, Bevakning av driftplatser 1)."""
