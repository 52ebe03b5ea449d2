"""SET: the layout, the timetable and restores."""
