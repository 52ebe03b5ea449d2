"""BEV: staffing (modul 17, Bevakning av driftplatser)."""
