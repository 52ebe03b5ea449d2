"""Reading railways and timetables from files. Nothing here needs Django or a database."""
